"use strict";
// The marking page. Its rules for what counts are those of own_marks.py and results.py.

/**
 * @typedef {object} Mark
 * @property {string} assignment
 * @property {string} question
 * @property {string} student
 * @property {number | null} mark
 * @property {number} out_of
 * @property {string} comment
 * @property {string} answer
 * @property {number} time
 */

(() => {
  const USUAL_WORTH = 2;
  const LETTERS = "abcdefghijklmnopqrstuvwxyz";

  /** @type {(selector: string, within?: ParentNode) => any} */
  const one = (selector, within = document) => within.querySelector(selector);
  /** @type {(selector: string, within?: ParentNode) => HTMLElement[]} */
  const all = (selector, within = document) => Array.from(within.querySelectorAll(selector));
  /** @type {(value: number) => string} */
  const shown = (value) => String(Math.round(100 * value) / 100);
  /** @type {(text: string) => number} */
  const typedNumber = (text) => (/^(\d+[.,]?\d*|[.,]\d+)$/.test(text.trim()) ? Number(text.replace(",", ".")) : NaN);

  // What is kept

  /** @type {{format: number, course: string, marks: Mark[]}} */
  const counted = JSON.parse(one("#saved").textContent);
  const storageKey = `slrteach marks ${counted.course}`;
  /** @type {Map<string, Mark>} */
  const marks = new Map();
  let isKept = true;
  let savedAt = 0;

  /** @type {(assignment?: string, question?: string, student?: string) => string} */
  const keyOf = (assignment, question, student) => JSON.stringify([assignment, question, student]);
  const latestTime = () => [...marks.values()].reduce((time, mark) => Math.max(time, mark.time), 0);

  /** @param {Mark[]} more */
  function merge(more) {
    for (const mark of more) {
      const key = keyOf(mark.assignment, mark.question, mark.student);
      if (mark.time >= (marks.get(key)?.time ?? 0)) marks.set(key, mark);
    }
  }

  /** Reads before it writes, since another tab may have marked too. */
  function keep() {
    try {
      merge(JSON.parse(localStorage.getItem(storageKey) ?? "[]"));
      localStorage.setItem(storageKey, JSON.stringify([...marks.values()]));
      isKept = true;
    } catch {
      isKept = false;
    }
  }

  function save() {
    keep();
    const text = JSON.stringify({ ...counted, marks: [...marks.values()] }, null, 1);
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([text], { type: "application/json" }));
    link.download = document.body.dataset.file ?? "";
    link.click();
    savedAt = latestTime();
    showStatus();
  }

  merge(counted.marks);
  const inGradebook = new Map(marks);
  keep();

  // One student's entry for one question: a card, or a row of totals

  /** @type {(box: HTMLElement) => string[]} */
  const idsOf = (box) => JSON.parse(box.dataset.ids ?? "[]");

  /** @param {HTMLElement} box */
  function entryOf(box) {
    const found = idsOf(box).flatMap((id) => marks.get(keyOf(box.dataset.assignment, box.dataset.question, id)) ?? []);
    return found.sort((a, b) => a.time - b.time).pop();
  }

  /** @type {Map<string, number>} What each written question's latest mark was out of. */
  const worths = new Map();

  function findWorths() {
    worths.clear();
    for (const mark of [...marks.values()].sort((a, b) => a.time - b.time)) {
      if (mark.mark !== null) worths.set(keyOf(mark.assignment, mark.question), mark.out_of);
    }
  }

  /** @param {HTMLElement} box */
  function outOf(box) {
    const deck = box.closest(".deck");
    if (deck) return Number(one(".worth", deck).dataset.value);
    const written = (box.dataset.written ?? "").split(" ");
    return written.reduce(
      (sum, name) => sum + (worths.get(keyOf(box.dataset.assignment, name)) ?? 0),
      Number(box.dataset.base),
    );
  }

  /** @param {HTMLElement} box */
  function whyStale(box) {
    const entry = entryOf(box);
    if (!entry || (entry.mark === null && !entry.comment)) return "";
    if (entry.answer !== box.dataset.answer) return "The answer has changed since you marked it.";
    const isRescaled = entry.mark !== null && Math.abs(entry.out_of - outOf(box)) > 1e-9;
    return isRescaled ? `You gave this mark out of ${shown(entry.out_of)}.` : "";
  }

  /** @type {(box: HTMLElement) => number | null} */
  const given = (box) => (whyStale(box) ? null : (entryOf(box)?.mark ?? null));

  /** @param {HTMLElement} box */
  function isValid(box) {
    const text = one("input", box).value.trim();
    return !text || typedNumber(text) <= outOf(box);
  }

  /**
   * A mark that is out of range counts as none, so that the "1" on the way to "15" is not left standing.
   * @param {HTMLElement} box
   */
  function record(box) {
    const text = one("input", box).value.trim();
    const { assignment = "", question = "", answer = "" } = box.dataset;
    const mark = text && isValid(box) ? typedNumber(text) : null;
    const comment = one("textarea", box).value.trim();
    // Later than all others even if this computer's clock is behind a colleague's.
    const time = Math.max(Date.now(), latestTime() + 1);
    merge([{ assignment, question, student: idsOf(box)[0], mark, out_of: outOf(box), comment, answer, time }]);
    keep();
    refresh();
  }

  /** @param {HTMLElement} box */
  function fill(box) {
    const entry = entryOf(box);
    one("input", box).value = entry?.mark ?? "";
    one("textarea", box).value = entry?.comment ?? "";
  }

  // What is shown

  const boxes = all("[data-question]");
  /** @type {(box: HTMLElement) => string} */
  const whose = (box) => keyOf(box.dataset.assignment, "", box.dataset.ids);
  /** @type {Map<string, HTMLElement[]>} */
  const cardsOf = new Map();
  for (const card of all(".card")) cardsOf.set(whose(card), [...(cardsOf.get(whose(card)) ?? []), card]);

  function refresh() {
    findWorths();
    for (const box of boxes) {
      const stale = whyStale(box) && `${whyStale(box)} Press Enter to confirm your entry, or change it.`;
      one(".flag", box).textContent = isValid(box) ? stale : `Give a mark from 0 to ${shown(outOf(box))}.`;
      one("input", box).setAttribute("aria-invalid", String(!isValid(box)));
    }
    for (const deck of all(".deck")) {
      const own = all(".card", deck);
      const done = own.filter((card) => given(card) !== null).length;
      const place = own.findIndex((card) => !card.hidden) + 1;
      const worth = worths.get(keyOf(deck.dataset.assignment, deck.dataset.name));
      const isNew = worth !== undefined && worth !== Number(one(".worth", deck).dataset.value);
      const notYet = isNew ? ` It is still out of ${worth} until you give a mark.` : "";
      one(".progress", deck).textContent = `Answer ${place} of ${own.length}. Marked: ${done}.${notYet}`;
    }
    for (const row of all("tr[data-question]")) {
      one(".out-of", row).textContent = shown(outOf(row));
      if (row.dataset.score === undefined) continue;
      const theirs = cardsOf.get(whose(row)) ?? [];
      const score = theirs.reduce((sum, card) => sum + (given(card) ?? 0), Number(row.dataset.score));
      const isOpen = theirs.some((card) => given(card) === null);
      one(".score", row).textContent = `${shown(score)}${isOpen ? " so far" : ""}`;
    }
    showStatus();
  }

  function showStatus() {
    const fresh = [...marks].filter(([key, mark]) => mark.time > (inGradebook.get(key)?.time ?? 0)).length;
    let status = `Entries not yet in the gradebook: ${fresh}. Save with Ctrl+S or ⌘S.`;
    if (!fresh) status = marks.size ? "The gradebook has all your marks." : "You have given no marks yet.";
    else if (savedAt === latestTime()) status = "Downloaded. Put the file beside this page, and run the command again.";
    const warning = isKept ? "" : "This browser is not keeping your marks: save before you close it. ";
    const invalid = boxes.filter((box) => !isValid(box)).map((box) => idsOf(box)[0]);
    const leftOut = invalid.length ? `Out of range, and not saved: the mark for ${invalid.join(", ")}. ` : "";
    one("#status").textContent = warning + leftOut + status;
    one("#status").className = warning || leftOut ? "flag" : "";
  }

  // The written answers, one at a time

  /** @param {HTMLElement} deck */
  function setUp(deck) {
    const own = all(".card", deck);
    const worth = one(".worth", deck);
    worth.value = worth.dataset.value = worths.get(keyOf(deck.dataset.assignment, deck.dataset.name)) ?? USUAL_WORTH;
    if (!own.length) return all(".controls", deck).forEach((control) => (control.hidden = true));
    let place = 0;
    /** @type {string[]} */
    let bank = [];
    /** @type {(card: HTMLElement) => string[]} */
    const linesOf = (card) =>
      one("textarea", card)
        .value.split("\n")
        .map((/** @type {string} */ line) => line.trim())
        .filter(Boolean);

    /** @param {string} line */
    function toggle(line) {
      const lines = linesOf(own[place]);
      const changed = lines.includes(line) ? lines.filter((other) => other !== line) : [...lines, line];
      one("textarea", own[place]).value = changed.join("\n");
      record(own[place]);
      one("input", own[place]).focus();
    }

    /** A comment keeps its letter for as long as all those before it are in use. */
    function listComments() {
      const used = new Set(own.flatMap(linesOf));
      bank = [...new Set([...bank.filter((line) => used.has(line)), ...used])];
      const items = bank.map((line, index) => {
        const [item, button, letter] = ["li", "button", "kbd"].map((tag) => document.createElement(tag));
        letter.textContent = LETTERS[index] ?? "+";
        button.append(letter, ` ${line}`);
        button.addEventListener("click", () => toggle(line));
        item.append(button);
        return item;
      });
      one(".bank", deck).replaceChildren(...items);
    }

    /** @param {number} to */
    function show(to) {
      place = Math.min(Math.max(to, 0), own.length - 1);
      own.forEach((card, index) => (card.hidden = index !== place));
      listComments();
    }

    /** @param {number} to */
    function go(to) {
      if (isValid(own[place])) show(to);
      refresh();
      one("input", own[place]).focus();
      one("input", own[place]).select();
    }

    function nextUnmarked() {
      const open = own.flatMap((card, index) => (given(card) === null ? [index] : []));
      return open.find((index) => index > place) ?? open[0] ?? place;
    }

    deck.addEventListener("keydown", (event) => {
      const target = /** @type {HTMLElement} */ (event.target);
      if (!target.matches(".card input, .card textarea") || event.ctrlKey || event.metaKey || event.altKey) return;
      const inMark = target.matches("input");
      const letter = inMark && event.key.length === 1 ? LETTERS.indexOf(event.key.toLowerCase()) : -1;
      if (isPlainEnter(event)) go(place + 1);
      else if (inMark && event.key === "ArrowDown") go(place + 1);
      else if (inMark && event.key === "ArrowUp") go(place - 1);
      else if (letter < 0) return;
      else if (letter < bank.length) toggle(bank[letter]);
      event.preventDefault();
    });
    worth.addEventListener("input", () => {
      const value = typedNumber(worth.value);
      worth.setAttribute("aria-invalid", String(!(value > 0)));
      if (value > 0) worth.dataset.value = value;
      refresh();
    });
    one(".previous", deck).addEventListener("click", () => go(place - 1));
    one(".next", deck).addEventListener("click", () => go(place + 1));
    one(".unmarked", deck).addEventListener("click", () => go(nextUnmarked()));
    show(own.findIndex((card) => given(card) === null));
  }

  /** @type {(event: KeyboardEvent) => boolean} */
  const isPlainEnter = (event) => event.key === "Enter" && !event.shiftKey && !event.isComposing;

  for (const box of boxes) {
    fill(box);
    box.addEventListener("input", () => record(box));
    box.addEventListener("keydown", (event) => {
      if (!isPlainEnter(event) || !(/** @type {HTMLElement} */ (event.target).matches("input, textarea"))) return;
      event.preventDefault();
      if (whyStale(box) && isValid(box)) record(box);
    });
  }
  findWorths();
  all(".deck").forEach(setUp);
  refresh();

  one("#save").addEventListener("click", save);
  addEventListener("keydown", (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "s") return;
    event.preventDefault();
    save();
  });
  addEventListener("storage", (event) => {
    if (event.key !== storageKey) return;
    merge(JSON.parse(event.newValue ?? "[]"));
    boxes.forEach(fill);
    refresh();
  });
  addEventListener("beforeunload", (event) => {
    if (!isKept && latestTime() > Math.max(savedAt, ...counted.marks.map((mark) => mark.time))) event.preventDefault();
  });
})();
