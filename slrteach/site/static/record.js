// What a reader has practised, kept in their browser. docs/practice.md gives the format.
"use strict";

/**
 * @typedef {{tried: number[], streak: number}} Entry
 * @typedef {"new" | "missed" | "begun" | "mastered"} State
 * @typedef {{isKept: boolean, entry(kind: string): Entry, state(kind: string): State, clear(): void,
 *   note(kind: string, version: number, isClean: boolean): void, forgetVersions(kind: string): void}} PracticeRecord
 */

(() => {
  const [NAME, FORMAT, TO_MASTER] = ["slrteach-practice", 1, 2];
  /** @type {Record<string, Entry>} */
  let kinds = {};

  /** Another tab may have added to it. A record that this page cannot read is left as it is. */
  function read() {
    try {
      const stored = JSON.parse(localStorage.getItem(NAME) ?? `{"format": ${FORMAT}, "kinds": {}}`);
      const isSound = (/** @type {Entry} */ entry) => Array.isArray(entry.tried) && entry.streak >= 0;
      record.isKept &&= stored.format === FORMAT && Object.values(stored.kinds).every(isSound);
      if (record.isKept) kinds = stored.kinds;
    } catch {
      record.isKept = false;
    }
  }

  /** @param {string} kind @param {(entry: Entry) => Entry} change */
  function update(kind, change) {
    read();
    kinds[kind] = change(record.entry(kind));
    try {
      if (record.isKept) localStorage.setItem(NAME, JSON.stringify({ format: FORMAT, kinds }));
    } catch {
      record.isKept = false;
    }
    tell();
  }

  const tell = () => dispatchEvent(new Event("slrteach-record"));

  /** @type {PracticeRecord} */
  const record = {
    isKept: true,
    entry: (kind) => kinds[kind] ?? { tried: [], streak: 0 },
    state(kind) {
      if (!(kind in kinds)) return "new";
      return kinds[kind].streak >= TO_MASTER ? "mastered" : kinds[kind].streak ? "begun" : "missed";
    },
    // Only a version's first try counts, for better or for worse.
    note: (kind, version, isClean) =>
      update(kind, ({ tried, streak }) =>
        tried.includes(version) ? { tried, streak } : { tried: [...tried, version], streak: isClean ? streak + 1 : 0 },
      ),
    forgetVersions: (kind) => update(kind, ({ streak }) => ({ tried: [], streak })),
    clear() {
      kinds = {};
      try {
        localStorage.removeItem(NAME);
        record.isKept = true;
      } catch {
        record.isKept = false;
      }
      tell();
    },
  };

  read();
  for (const change of ["storage", "pageshow"])
    addEventListener(change, () => {
      read();
      tell();
    });
  Object.assign(window, { slrteachRecord: record });
})();
