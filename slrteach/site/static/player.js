// Plays back an explorer's recorded frames. It computes no statistic: recording.py describes what it is given.
"use strict";

/**
 * @typedef {{name: string, label: string, kind: string, values: number[], labels: string[], start: number}} Control
 * @typedef {{control: string, axis: string, box: number[], ends: number[]}} Drag
 * @typedef {{question: string, answer: string, scored: boolean}} Quiz
 * @typedef {{key: string, title: string, root: string, page: string, controls: Control[], drags: Drag[],
 *   quiz: Quiz | null}} Settings
 * @typedef {{frames: number[][], words: string[], pieces: [number, number, string][], shapes: string[],
 *   windows: number[][], background: string}} Recording
 */

(() => {
  const GAP = "\0";
  const PLAY_MILLISECONDS = 7000;
  /** @type {(settings: Settings) => Promise<Recording>} */
  const recordingFor = ({ key, root }) => /** @type {any} */ (window).slrteachRecording(`${root}explorers`, key);

  /** The SVG of those of a frame's pieces that reach into `view`.
   * @param {Recording} recording @param {number[]} pieces @param {{x: number, y: number, width: number, height: number}} view */
  function marksOf(recording, pieces, view) {
    let [markup, open] = ["", -1];
    for (const piece of pieces) {
      const [place, shape, coordinates] = recording.pieces[piece];
      const [x, y, width, height] = recording.windows[place];
      if (x >= view.x + view.width || y >= view.y + view.height || x + width <= view.x || y + height <= view.y)
        continue;
      if (place !== open) {
        const box = `x="${x}" y="${y}" width="${width}" height="${height}" viewBox="${x} ${y} ${width} ${height}"`;
        [markup, open] = [`${markup}${open < 0 ? "" : "</svg>"}<svg ${box}>`, place];
      }
      const points = coordinates.split(",");
      markup += recording.shapes[shape].split(GAP).reduce((text, part, k) => text + points[k - 1] + part);
    }
    return open < 0 ? "" : `${markup}</svg>`;
  }

  /** @param {number[]} values @param {number} wanted */
  function nearest(values, wanted) {
    return values.reduce(
      (best, value, k) => (Math.abs(value - wanted) < Math.abs(values[best] - wanted) ? k : best),
      0,
    );
  }

  class Player {
    /** @param {HTMLElement} element */
    constructor(element) {
      this.element = element;
      /** @type {Settings} */
      this.settings = JSON.parse(element.dataset.player ?? "");
      this.controls = new Map(this.settings.controls.map((control) => [control.name, control]));
      /** Each control's place among its values. */
      this.places = new Map(this.settings.controls.map((control) => [control.name, control.start]));
      /** @type {Recording | null} */
      this.recording = null;
      /** @type {Map<number, boolean>} */
      this.firstAnswers = new Map();
      this.timer = 0;
      this.pressed = false;
      this.tiles = /** @type {SVGSVGElement[]} */ ([...element.querySelectorAll(".tile > svg")]);
      this.listen();
      if (location.hash === `#${element.id}`) this.follow(new URLSearchParams(location.search));
    }

    /** @param {string} selector */
    part(selector) {
      return /** @type {HTMLInputElement & HTMLSelectElement} */ (this.element.querySelector(selector));
    }

    /** @param {string} name @returns {[Control, number]} */
    state(name) {
      return [/** @type {Control} */ (this.controls.get(name)), this.places.get(name) ?? 0];
    }

    listen() {
      const { element } = this;
      element.addEventListener("input", ({ target }) => this.take(/** @type {HTMLInputElement} */ (target)));
      element.addEventListener("pointerdown", () => (this.pressed = true));
      element.addEventListener("keydown", () => (this.pressed = false));
      for (const end of ["pointerup", "pointercancel"]) addEventListener(end, () => (this.pressed = false));
      element.addEventListener("click", ({ target }) => {
        const { action, control } = /** @type {HTMLElement} */ (target).dataset ?? {};
        if (action === "play") this.play(control ?? "");
        else if (action === "reset" || action === "next" || action === "link" || action === "save") this[action]();
      });
      this.tiles.forEach((tile) => this.allowDrags(tile));
      new IntersectionObserver((seen) => seen.some((one) => one.isIntersecting) && this.load(), {
        rootMargin: "300px",
      }).observe(element);
      // The panels may just have been stacked, or put side by side.
      new ResizeObserver(() => this.draw()).observe(this.part(".picture"));
      addEventListener("beforeprint", () => this.draw(true));
      element.addEventListener("slrteach-wanted", () => this.load());
    }

    async load() {
      if (this.recording) return;
      try {
        this.recording = await recordingFor(this.settings);
        this.draw();
        this.element.dataset.ready = "";
      } catch {
        this.say("The frames could not be loaded. Check your connection, and that this browser is from 2023 or later.");
      }
    }

    /** @param {string} text */
    say(text) {
      this.part(".said").textContent = text;
    }

    /** @param {HTMLInputElement} input */
    take(input) {
      const [control, now] = this.state(input.name);
      let place = input instanceof HTMLSelectElement ? input.selectedIndex : Number(input.checked);
      if (control.kind === "slider") {
        place = nearest(control.values, input.valueAsNumber);
        // A key moves one small step, which may be nearest to the recorded value that it left.
        const way = Math.sign(input.valueAsNumber - Number(input.dataset.shown ?? control.values[now]));
        if (place === now && !this.pressed) place = Math.min(Math.max(now + way, 0), control.values.length - 1);
      }
      this.stop();
      this.move({ [input.name]: place });
    }

    /** @param {Record<string, number>} places */
    move(places) {
      const { quiz } = this.settings;
      if (quiz && (places[quiz.question] ?? this.places.get(quiz.question)) !== this.places.get(quiz.question)) {
        places = { [quiz.answer]: 0, ...places };
      }
      for (const [name, place] of Object.entries(places)) {
        this.places.set(name, place);
        const [{ kind, values, labels }] = this.state(name);
        const input = this.part(`[name="${name}"]`);
        if (kind === "menu") input.selectedIndex = place;
        else if (kind === "box") input.checked = place === 1;
        else {
          input.valueAsNumber = values[place];
          input.dataset.shown = input.value;
          input.ariaValueText = this.part(`[name="${name}"] + .value`).textContent = labels[place];
        }
      }
      this.draw();
      this.load();
    }

    frame() {
      const index = this.settings.controls.reduce((k, { name, values }) => k * values.length + this.state(name)[1], 0);
      return this.recording?.frames[index];
    }

    draw(evenHidden = false) {
      const [recording, frame] = [this.recording, this.frame()];
      if (!recording || !frame) return;
      const [figures, sentence, alarming, ...pieces] = frame;
      const shown = this.tiles.filter((tile) => evenHidden || tile.getClientRects().length);
      for (const tile of shown) tile.innerHTML = marksOf(recording, pieces, tile.viewBox.baseVal);
      this.part(".verdict b").textContent = recording.words[figures] + this.score(alarming === 0);
      this.part(".verdict span").textContent = recording.words[sentence];
      this.part(".verdict").classList.toggle("alarming", alarming === 1);
    }

    /** @param {boolean} isRight */
    score(isRight) {
      const { settings, firstAnswers } = this;
      if (!settings.quiz?.scored) return "";
      const [question, answer] = [this.state(settings.quiz.question)[1], this.state(settings.quiz.answer)[1]];
      if (answer > 0 && !firstAnswers.has(question)) firstAnswers.set(question, isRight);
      if (answer === 0 && question === 0) firstAnswers.clear();
      const right = [...firstAnswers.values()].filter(Boolean).length;
      return firstAnswers.size ? ` (${right} of ${firstAnswers.size} right first time)` : "";
    }

    /** @param {SVGSVGElement} tile */
    allowDrags(tile) {
      /** @param {PointerEvent} event */
      const pointOf = (event) =>
        new DOMPoint(event.clientX, event.clientY).matrixTransform(tile.getScreenCTM()?.inverse());
      /** @param {{x: number, y: number}} point */
      const dragsAt = ({ x, y }) =>
        this.settings.drags.filter(({ box }) => x > box[0] && x < box[0] + box[2] && y > box[1] && y < box[1] + box[3]);
      const view = tile.viewBox.baseVal;
      const inView = this.settings.drags.filter(
        ({ box }) => box[0] + box[2] / 2 > view.x && box[0] < view.x + view.width,
      );
      // A finger that moves up or down scrolls the page, unless the picture has a use for it.
      if (inView.length) tile.style.touchAction = inView.some(({ axis }) => axis === "y") ? "none" : "pan-y";
      /** @type {Drag[]} */
      let held = [];
      /** @param {PointerEvent} event */
      const follow = (event) => {
        const point = pointOf(event);
        tile.style.cursor = held.length ? "grabbing" : dragsAt(point).length ? "grab" : "";
        const places = held.map(({ control, axis, box, ends }) => {
          const share = axis === "x" ? (point.x - box[0]) / box[2] : (point.y - box[1]) / box[3];
          return [control, nearest(this.state(control)[0].values, ends[0] + share * (ends[1] - ends[0]))];
        });
        if (places.length) this.move(Object.fromEntries(places));
      };
      tile.addEventListener("pointerdown", (event) => {
        held = event.button === 0 ? dragsAt(pointOf(event)) : [];
        if (!held.length) return;
        this.stop();
        tile.setPointerCapture(event.pointerId);
        if (event.pointerType !== "touch") follow(event); // A touch may be the start of a scroll.
      });
      tile.addEventListener("pointermove", follow);
      tile.addEventListener("lostpointercapture", () => (held = []));
    }

    /** @param {string} name */
    play(name) {
      const button = this.part(`[data-control="${name}"]`);
      const wasPlaying = button.ariaPressed === "true";
      this.stop();
      if (wasPlaying) return;
      const [{ values }, now] = this.state(name);
      if (now === values.length - 1) this.move({ [name]: 0 });
      button.ariaPressed = "true";
      this.part(".verdict").ariaLive = "off"; // A screen reader would read out every frame.
      const step = () => {
        const next = this.state(name)[1] + 1;
        if (next < values.length) this.move({ [name]: next });
        else this.stop();
      };
      this.timer = setInterval(step, Math.min(PLAY_MILLISECONDS / values.length, 700));
    }

    stop() {
      if (!this.timer) return;
      clearInterval(this.timer);
      this.timer = 0;
      this.part('[aria-pressed="true"]').ariaPressed = "false";
      this.part(".verdict").ariaLive = "polite";
    }

    reset() {
      this.stop();
      this.move(Object.fromEntries(this.settings.controls.map(({ name, start }) => [name, start])));
    }

    next() {
      const [{ name, values }, now] = this.state(this.settings.quiz?.question ?? "");
      this.move({ [name]: (now + 1) % values.length });
    }

    /** @returns {[Control, string][]} */
    shown() {
      return this.settings.controls.map((control) => [control, control.labels[this.state(control.name)[1]]]);
    }

    link() {
      const address = new URL(this.settings.root + encodeURI(this.settings.page), location.href);
      address.search = `${new URLSearchParams(this.shown().map(([{ name }, label]) => [name, label]))}`;
      address.hash = this.element.id;
      if (address.pathname === location.pathname) history.replaceState(null, "", address);
      Promise.resolve()
        .then(() => navigator.clipboard.writeText(address.href))
        .then(
          () => this.say("The link is copied."),
          () => this.say(address.href),
        );
    }

    /** @param {URLSearchParams} query */
    follow(query) {
      const places = this.settings.controls.map(({ name, kind, values, labels }) => {
        const wanted = query.get(name) || "?";
        const isNumber = kind === "slider" && Number.isFinite(Number(wanted));
        return /** @type {[string, number]} */ ([
          name,
          isNumber ? nearest(values, Number(wanted)) : labels.indexOf(wanted),
        ]);
      });
      this.move(Object.fromEntries(places.filter(([, place]) => place >= 0)));
    }

    async save() {
      await this.load();
      if (!this.recording) return;
      this.draw(true);
      const { width, height } = this.tiles[0].viewBox.baseVal;
      const marks = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">${[...this.tiles[0].children].map((part) => new XMLSerializer().serializeToString(part)).join("")}</svg>`;
      const layers = [this.recording.background, `data:image/svg+xml,${encodeURIComponent(marks)}`].map((src) =>
        Object.assign(new Image(), { src }),
      );
      await Promise.all(layers.map((layer) => layer.decode()));
      const position = this.shown().map(([{ label }, value]) => `${label} = ${value}`);
      const words = [position.join(", "), this.part(".verdict b").textContent, this.part(".verdict span").textContent];
      const lines = words.flatMap(
        (text) => text?.match(new RegExp(`\\S.{0,${Math.floor(width / 16)}}(?=\\s|$)`, "g")) ?? [],
      );
      const canvas = Object.assign(document.createElement("canvas"), {
        width,
        height: height + 38 * lines.length + 20,
      });
      const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
      Object.assign(pen, { fillStyle: "white", font: "26px 'DejaVu Sans', Verdana, sans-serif" });
      pen.fillRect(0, 0, canvas.width, canvas.height);
      layers.forEach((layer) => pen.drawImage(layer, 0, 0));
      pen.fillStyle = "#222";
      lines.forEach((line, k) => pen.fillText(line, 18, height + 38 * (k + 1), width - 36));
      const download = `${this.settings.title}.png`;
      Object.assign(document.createElement("a"), { href: canvas.toDataURL(), download }).click();
    }
  }

  for (const element of document.querySelectorAll(".slrteach-explorer"))
    new Player(/** @type {HTMLElement} */ (element));
})();
