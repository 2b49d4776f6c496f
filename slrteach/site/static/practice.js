// Shows recorded problems, and looks answers up. It computes no statistic: problems.py describes what it is given.
"use strict";

/**
 * @typedef {{page: string, id: string, words: string}} Section
 * @typedef {{says: [string, string][], blank: number, unreadable: number, otherwise: number, key: number,
 *   ranges: number[][], options?: number[], hint: string, working: string, section: Section | ""}} Part
 * @typedef {{root: string, pages: string[], patterns: {plain: string, thousands: string}, parts: Part[],
 *   kinds: string[], kind: string, version: number, section: Section, mixed: boolean}} ProblemSettings
 * @typedef {{title: string, section: Section, versions: {html: string, parts: Part[]}[]}} KindRecording
 * @typedef {{kinds: string[], mixed: boolean, title: string}} Wish
 */

(() => {
  /** @type {{slrteachRecord: PracticeRecord, slrteachRecording(folder: string, key: string): Promise<KindRecording>}} */
  const { slrteachRecord: record, slrteachRecording: load } = /** @type {any} */ (window);
  const WORDS = { new: "", missed: "", begun: "One more like that, and you have it.", mastered: "Idea mastered." };
  const REPEAT = "You have tried this version before. Press Another for one that counts.";
  const GAP = 3;
  /** The versions that this page has shown, as "kind version". @type {Set<string>} */
  const shown = new Set();

  /** As boxes.py reads it, or NaN. @param {string} typed @param {number} key @param {ProblemSettings["patterns"]} patterns */
  function numberIn(typed, key, { plain, thousands }) {
    const text = typed
      .replace(/\s+/g, " ")
      .trim()
      .replace(/[−–]/g, "-")
      .replace(/^([+-]) /, "$1");
    const readings = [];
    if (new RegExp(`^(?:${plain})$`).test(text)) readings.push(Number(text.replace(",", ".")));
    if (new RegExp(`^(?:${thousands})$`).test(text)) readings.push(Number(text.replace(/[, ]/g, "")));
    const miss = (/** @type {number} */ reading) => Math.abs(Math.abs(reading) - Math.abs(key));
    return Number(readings.sort((one, other) => miss(one) - miss(other))[0]?.toPrecision(8));
  }

  /** @param {Part} part @param {string} answer @param {ProblemSettings["patterns"]} patterns */
  function verdictOn(part, answer, patterns) {
    if (/^[\s.…]*$/.test(answer)) return part.says[part.blank];
    if (part.options) return part.says[part.options[Number(answer)]];
    const value = numberIn(answer, part.key, patterns);
    if (!Number.isFinite(value)) return part.says[part.unreadable];
    return part.says[part.ranges.find(([low, high]) => low <= value && value <= high)?.[2] ?? part.otherwise];
  }

  class Problem {
    /** @param {HTMLFormElement} form */
    constructor(form) {
      this.form = form;
      /** @type {ProblemSettings} */
      this.now = JSON.parse(form.dataset.problem ?? "");
      this.mixedTitle = this.element(".title").textContent ?? "";
      /** The kinds that are still to come before any is repeated. */
      this.waiting = this.now.kinds.filter((kind) => kind !== this.now.kind);
      /** @type {string[]} */
      this.recent = [this.now.kind];
      /** @type {{outcome: string, verdict: string, hint: string, working: string}[]} */
      this.notes = [];
      this.isRepeat = false;
      this.begin();
      form.addEventListener("submit", (event) => {
        event.preventDefault();
        this.check();
      });
      form.addEventListener("input", ({ target }) => {
        this.say(Number(/** @type {HTMLInputElement} */ (target).name.slice(1)), { outcome: "blank", verdict: "" });
      });
      let pressed = "";
      form.addEventListener("click", (event) => {
        // A double click's second half would land on whatever the new problem has put there.
        if (event.detail > 1 && pressed === "another") return event.preventDefault();
        const action = (pressed = /** @type {HTMLElement} */ (event.target).dataset.action ?? "");
        if (action === "hint" || action === "working") this[action]();
        else if (action === "another") this.another().then(() => this.comeIntoView());
      });
      addEventListener("beforeprint", () => document.body.matches(".with-answers") && this.printWorking());
      addEventListener("afterprint", () => form.querySelectorAll(".printed").forEach((note) => note.remove()));
      form.addEventListener("slrteach-wish", async (event) => {
        /** @type {Wish & {isAsked: boolean}} */
        const { kinds, mixed, title, isAsked } = /** @type {CustomEvent} */ (event).detail;
        Object.assign(this.now, { kinds, mixed });
        [this.mixedTitle, this.waiting, this.recent] = [title, [], []];
        await this.another();
        if (isAsked) this.comeIntoView();
      });
    }

    /** @param {string} selector */
    element(selector) {
      return /** @type {HTMLElement} */ (this.form.querySelector(selector));
    }

    begin() {
      this.notes = this.now.parts.map(() => ({ outcome: "blank", verdict: "", hint: "", working: "" }));
      this.isRepeat = record.entry(this.now.kind).tried.includes(this.now.version);
      this.element(".standing").textContent = "";
      shown.add(`${this.now.kind} ${this.now.version}`);
    }

    /** @param {number} place @param {Partial<Problem["notes"][0]>} news */
    say(place, news) {
      const { outcome, verdict, hint, working } = Object.assign(this.notes[place], news);
      const part = this.form.querySelectorAll(".part")[place];
      part.querySelector("[type=text]")?.setAttribute("aria-invalid", String(/wrong|unreadable/.test(outcome)));
      const status = /** @type {HTMLElement} */ (part.querySelector("[role=status]"));
      status.innerHTML = Object.entries({ verdict, hint, working })
        .map(([kind, html]) => html && `<div class="note ${kind === "verdict" ? outcome : kind}">${html}</div>`)
        .join("");
      return status;
    }

    /** @param {Section} section */
    link({ page, id, words }) {
      const link = Object.assign(document.createElement("a"), { textContent: words });
      if (this.now.pages.includes(page)) link.href = `${this.now.root}${page}#${id}`;
      if (link.href && link.pathname !== location.pathname) link.target = "_blank"; // or the problem would be lost
      return link.outerHTML;
    }

    check() {
      const answers = new FormData(this.form);
      const verdicts = this.now.parts.map((part, k) =>
        verdictOn(part, String(answers.get(`q${k}`) ?? ""), this.now.patterns),
      );
      // A part that is left for later is not scolded.
      const isUntouched = verdicts.every(([outcome]) => outcome === "blank");
      verdicts.forEach(([outcome, html], k) => {
        const { section } = this.now.parts[k];
        const reread = outcome === "wrong" && section ? `<br>Reread ${this.link(section)}.` : "";
        if (outcome !== "blank" || (isUntouched && k === 0)) this.say(k, { outcome, verdict: html + reread });
      });
      if (verdicts.every(([outcome]) => outcome === "right")) this.settle(true, true);
      else if (verdicts.some(([outcome]) => outcome === "wrong")) this.settle(false, false);
    }

    hint() {
      const unhinted = [...this.notes.keys()].filter((k) => !this.notes[k].hint);
      const place = unhinted.find((k) => this.notes[k].outcome !== "right") ?? unhinted[0];
      if (place !== undefined)
        this.say(place, { hint: this.now.parts[place].hint }).scrollIntoView({ block: "nearest" });
      this.settle(false, false);
    }

    working() {
      const [first] = this.now.parts.map(({ working }, k) => this.say(k, { working }));
      first.scrollIntoView({ block: "nearest" });
      this.settle(false, true);
    }

    printWorking() {
      this.form.querySelectorAll(".part").forEach((part, k) => {
        part.insertAdjacentHTML("beforeend", `<div class="note printed">${this.now.parts[k].working}</div>`);
      });
    }

    /** Only the first try at a version counts. @param {boolean} isClean @param {boolean} isOver */
    settle(isClean, isOver) {
      const { kinds, kind, version, mixed, section } = this.now;
      if (!kinds.length) return;
      record.note(kind, version, isClean);
      if (!isOver) return;
      const from = mixed ? `This one was from ${this.link(section)}.` : "";
      this.element(".standing").innerHTML = `${from} ${this.isRepeat ? REPEAT : WORDS[record.state(kind)]}`;
    }

    /** A missed idea comes back after a few others. The rest take turns, and mastered ones come last. */
    nextKind() {
      const { kinds, kind } = this.now;
      const isDue = (/** @type {string} */ one) => record.state(one) === "missed" && !this.recent.includes(one);
      const isUnfinished = (/** @type {string} */ one) => record.state(one) !== "mastered";
      if (!this.waiting.length) this.waiting = kinds.filter((one) => one !== kind || kinds.length === 1);
      const first = [kinds.filter(isDue), this.waiting.filter(isUnfinished)].find((some) => some.length);
      const among = first ?? this.waiting;
      const next = among[Math.floor(Math.random() * among.length)];
      this.waiting = this.waiting.filter((one) => one !== next);
      return next;
    }

    /** One that the reader has not met, for as long as there are any. @param {string} kind @param {number} count */
    nextVersion(kind, count) {
      const all = Array.from({ length: count }, (_, k) => k + 1);
      const untried = () => all.filter((version) => !record.entry(kind).tried.includes(version));
      if (!untried().length) record.forgetVersions(kind);
      const unseen = untried().find((version) => !shown.has(`${kind} ${version}`));
      return unseen ?? (this.now.version % count) + 1;
    }

    async another() {
      const kind = this.nextKind();
      const recording = await load(`${this.now.root}problems`, kind).catch(() => null);
      if (!recording) {
        this.element(".standing").textContent = "Another problem could not be loaded. Check your connection.";
        return;
      }
      const version = this.nextVersion(kind, recording.versions.length);
      const { html, parts } = recording.versions[version - 1];
      this.recent = [kind, ...this.recent].slice(0, GAP);
      Object.assign(this.now, { kind, version, parts, section: recording.section });
      const title = this.now.mixed ? this.mixedTitle : recording.title;
      this.element(".title").textContent = title;
      this.element("[role=group]").setAttribute("aria-label", title);
      this.element(".problem").innerHTML = html;
      this.begin();
    }

    /** A screen reader then reads the new problem from its start, and Tab leads to its first box. */
    comeIntoView() {
      const title = this.element(".title");
      title.focus({ preventScroll: true });
      title.scrollIntoView({ block: "nearest" });
    }
  }

  for (const form of document.querySelectorAll("form[data-problem]"))
    new Problem(/** @type {HTMLFormElement} */ (form));
})();
