// The view as numbers that can be typed, and the buttons that move it.

import { element, onClick, update } from "./dom.js";
import { optionsOf } from "./view.js";

const FIELDS = /** @type {const} */ (["center", "span"]);

export class ViewControls {
  #section = element("view", HTMLDetailsElement);
  #shown = { center: "", span: "" };

  /** @param {import("./stage.js").Stage} stage */
  constructor(stage) {
    const { snap, reset } = stage.actionsOf(stage.left);
    this.stage = stage;
    for (const name of FIELDS) {
      const field = element(name, HTMLInputElement);
      field.addEventListener("change", () => stage.changeView(stage.left, { ...this.#texts, [name]: field.value || null }));
    }
    this.#section.addEventListener("toggle", () => this.update());
    onClick("snap", snap);
    onClick("offer-snap", snap);
    onClick("reset", reset);
  }

  /** What is being typed stays until its own number changes. */
  update() {
    if (!this.#section.open) return;
    const texts = this.#texts;
    update(element("snap", HTMLElement), { hidden: !this.stage.canSnap });
    for (const name of FIELDS) {
      if (texts[name] !== this.#shown[name]) element(name, HTMLInputElement).value = this.#shown[name] = texts[name] ?? "";
    }
  }

  /** As they were given, or else as the picture chose them. */
  get #texts() {
    const { view, options } = this.stage.left;
    const chosen = view && optionsOf(view);
    return { center: options.get("center") ?? chosen?.center ?? null, span: options.get("span") ?? chosen?.span ?? null };
  }
}
