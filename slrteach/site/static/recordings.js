// Loads a recording when it is first wanted. It comes as a script, since a page opened from disk can load nothing else.
"use strict";

(() => {
  /** @type {Map<string, (packed: string) => void>} */
  const awaited = new Map();
  /** @type {Map<string, Promise<any>>} */
  const recordings = new Map();

  /** @param {string} folder @param {string} key */
  function slrteachRecording(folder, key) {
    const recording =
      recordings.get(key) ??
      new Promise((resolve, reject) => {
        awaited.set(key, resolve);
        const src = `${folder}/${key}.js`;
        document.head.append(Object.assign(document.createElement("script"), { src, onerror: reject }));
      }).then((/** @type {string} */ packed) => {
        const text = atob(packed);
        const bytes = new Uint8Array(text.length).map((_, k) => text.charCodeAt(k));
        return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
      });
    recordings.set(key, recording);
    recording.catch(() => recordings.delete(key));
    return recording;
  }

  Object.assign(window, {
    slrteachRecording,
    slrteachRecorded: (/** @type {string} */ key, /** @type {string} */ packed) => awaited.get(key)?.(packed),
  });
})();
