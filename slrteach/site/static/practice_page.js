// The Practice page: where each idea stands, and what to practise next.
"use strict";

(() => {
  const rows = /** @type {HTMLElement[]} */ ([...document.querySelectorAll(".slrteach-ideas [data-kind]")]);
  if (!rows.length) return;
  /** @type {PracticeRecord} */
  const record = /** @type {any} */ (window).slrteachRecord;
  const WORDS = { new: "not tried", missed: "✗ missed", begun: "right once", mastered: "✓ mastered" };
  const NOT_KEPT = "Your record cannot be saved here, so it lasts only until you leave this page.";
  const KEPT_APART =
    "Firefox keeps a separate record for each page on a disk, so only this page's problems count here.";
  const isFirefoxOnDisk = location.protocol === "file:" && navigator.userAgent.includes("Firefox");
  const kinds = rows.map((row) => row.dataset.kind ?? "");
  const those = (/** @type {State} */ state) => kinds.filter((kind) => record.state(kind) === state);
  const part = (/** @type {string} */ selector) =>
    /** @type {HTMLButtonElement} */ (document.querySelector(`.slrteach-record ${selector}`));

  /** @param {Wish} wish */
  function practise(wish, isAsked = true) {
    const detail = { ...wish, isAsked };
    document.querySelector(".slrteach-practice")?.dispatchEvent(new CustomEvent("slrteach-wish", { detail }));
  }

  function show() {
    rows.forEach((row, k) => {
      row.dataset.state = record.state(kinds[k]);
      /** @type {HTMLElement} */ (row.querySelector(".state")).textContent = WORDS[record.state(kinds[k])];
    });
    part(".cleared").textContent = "";
    const missed = those("missed").length;
    const again = missed ? `, and have ${missed} to try again` : "";
    part(".summary").textContent = `You have mastered ${those("mastered").length} of ${kinds.length} ideas${again}.`;
    part("[data-action=missed]").disabled = !missed;
    part(".kept").textContent = !record.isKept ? NOT_KEPT : isFirefoxOnDisk ? KEPT_APART : "";
  }

  part("[data-action=mix]").addEventListener("click", () =>
    practise({ kinds, mixed: true, title: "Mixed practice from the course" }),
  );
  part("[data-action=missed]").addEventListener("click", () =>
    practise({ kinds: those("missed"), mixed: true, title: "What you missed" }),
  );
  part("[data-action=clear]").addEventListener("click", () => {
    if (!confirm("Clear your record of practice in this browser?")) return;
    record.clear();
    part(".cleared").textContent = "Your record is cleared.";
  });
  rows.forEach((row, k) =>
    row
      .querySelector("button")
      ?.addEventListener("click", () => practise({ kinds: [kinds[k]], mixed: false, title: "" })),
  );
  addEventListener("slrteach-record", show);
  show();
  // The problem that the page holds is for a first visit.
  const reached = kinds.slice(0, kinds.map((kind) => record.state(kind) !== "new").lastIndexOf(true) + 1);
  if (reached.length)
    practise({ kinds: reached, mixed: true, title: "Mixed practice, as far as you have come" }, false);
})();
