// Starts reveal.js, fills the screen with each slide, and keeps a clicker working after a slider has been used.
"use strict";

(() => {
  const { Reveal, RevealNotes } = /** @type {any} */ (window);
  const [WIDTH, SMALLEST_TYPE, LARGEST_TYPE] = [1280, 10, 34];

  /** Give a slide the largest type with which all its steps fit. Pictures grow with the type.
   * @param {HTMLElement} slide */
  function fit(slide) {
    const content = /** @type {HTMLElement} */ (slide.querySelector(".fitted"));
    const boxes = [content, ...content.querySelectorAll(".scrolls, pre")];
    let [low, high] = [SMALLEST_TYPE, LARGEST_TYPE + 0.5];
    while (high - low > 0.5) {
      const size = (low + high) / 2;
      content.style.fontSize = `${size}px`;
      const fits =
        content.offsetHeight <= slide.clientHeight && boxes.every((box) => box.scrollWidth <= box.clientWidth + 1);
      [low, high] = fits ? [size, high] : [low, size];
    }
    content.style.fontSize = `${low}px`;
  }

  // Slides take the screen's shape, so that neither a 4:3 projector nor a wide one has bars.
  const shape = () => ({ width: WIDTH, height: Math.round((WIDTH * innerHeight) / Math.max(innerWidth, 1)) });
  const fitPresent = () => Reveal.getCurrentSlide() && fit(Reveal.getCurrentSlide());

  Reveal.initialize({
    ...shape(),
    margin: 0.06,
    minScale: 0.1,
    maxScale: 10,
    center: false,
    display: "flex",
    hash: true,
    transition: "none",
    navigationMode: "linear",
    controls: false,
    slideNumber: "c/t",
    scrollActivationWidth: null,
    plugins: [RevealNotes],
  }).then(async () => {
    await document.fonts.load("1em Formulas");
    fitPresent();
    document.body.dataset.ready = "";
    for (const image of document.images) image.loading = "eager";
    for (const explorer of document.querySelectorAll(".slrteach-explorer")) {
      explorer.setAttribute("data-prevent-swipe", "");
      explorer.dispatchEvent(new Event("slrteach-wanted"));
    }
  });
  Reveal.on("slidechanged", fitPresent);
  addEventListener("toggle", fitPresent, true);
  for (const form of document.querySelectorAll("form[data-problem]")) {
    new MutationObserver(fitPresent).observe(form, { childList: true, subtree: true });
  }
  addEventListener("resize", () => {
    Reveal.configure(shape());
    fitPresent();
  });

  // A control that the mouse has used gives the keys back. One reached with Tab keeps its arrows.
  const release = () => document.activeElement instanceof HTMLElement && document.activeElement.blur();
  let byPointer = false;
  addEventListener("pointerdown", () => (byPointer = true));
  const needsKeys = () => document.activeElement?.matches("select, [type=text]");
  addEventListener("change", () => byPointer && !document.activeElement?.matches("[type=text]") && release());
  addEventListener("click", () => byPointer && !needsKeys() && release());
  addEventListener(
    "keydown",
    ({ key }) => {
      byPointer = false;
      if (key === "PageDown" || key === "PageUp") release();
    },
    true,
  );
})();
