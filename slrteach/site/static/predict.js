// Takes the reader's prediction, and sets it beside the folded answer that follows, which begins with the right letter.
"use strict";

for (const form of document.querySelectorAll("form.slrteach-predict")) {
  const answer = [...document.querySelectorAll("details")].find(
    (details) => details.matches(".answer") && form.compareDocumentPosition(details) & Node.DOCUMENT_POSITION_FOLLOWING,
  );
  const letterIn = (/** @type {Element | null | undefined} */ element) =>
    element?.textContent?.trim().match(/^([A-Z])\./)?.[1];
  const right = letterIn(answer?.querySelector("blockquote"));
  const status = /** @type {HTMLElement} */ (form.querySelector("[role=status]"));
  const note = Object.assign(document.createElement("p"), { hidden: true });
  answer?.querySelector("summary")?.after(note);

  const compare = () => {
    const chosen = letterIn(form.querySelector(":checked + span"));
    if (!chosen) return;
    const isRight = chosen === right;
    note.textContent = isRight ? `✓ You predicted ${chosen}, which is right.` : `✗ You predicted ${chosen}.`;
    note.className = `note ${isRight ? "right" : "wrong"}`;
    note.hidden = !right;
    status.textContent = `You predict ${chosen}. See what happens below, and then open the answer.`;
  };
  form.addEventListener("change", compare);
  // Once the answer has been seen, a choice is no prediction.
  answer?.addEventListener("toggle", () => {
    if (!answer.open || matchMedia("print").matches) return;
    form.querySelector("fieldset")?.toggleAttribute("disabled", true);
    status.textContent = "";
  });
}
