// The controls of the picture's look. Each is one option, and shows only where that has an effect.

import { choice, element, make, slider, update } from "./dom.js";

/**
 * @typedef {(options: URLSearchParams) => boolean} Condition
 * @typedef {{name: string, label: string, usual?: string, when?: Condition, choices?: string[], range?: number[]}} Row
 *   A menu has choices, and a slider a range: least, most and step. With neither it is a switch.
 */

/** @param {string[]} shades @returns {Condition} */
const shadedAs = (...shades) => (options) => shades.includes(options.get("shade") ?? "smooth");
/** @type {Condition} */
const isLit = (options) => shadedAs("relief")(options) || options.has("sphere");

/** @param {string[]} palettes @returns {Row[]} */
const rowsOf = (palettes) => [
  { name: "shade", label: "Shading", choices: ["smooth", "steps", "flat", "distance", "relief", "angle", "trap"] },
  { name: "angle", label: "Pattern", choices: ["cells", "stripes"], when: shadedAs("angle") },
  { name: "trap", label: "Shape", choices: ["cross", "point", "line", "circle"], when: shadedAs("trap") },
  { name: "trap-size", label: "Its size", usual: "auto", range: [0.1, 4, 0.02], when: shadedAs("trap") },
  { name: "line-width", label: "Line width", usual: "auto", range: [0.5, 10, 0.5], when: shadedAs("distance") },
  { name: "strength", label: "Strength", usual: "1", range: [0, 2.5, 0.05], when: (options) => !shadedAs("flat")(options) },
  { name: "light", label: "Light", usual: "135", range: [0, 360, 5], when: isLit },
  { name: "gloss", label: "Gloss", usual: "0.5", range: [0, 1, 0.05], when: isLit },
  { name: "palette", label: "Palette", choices: palettes },
  { name: "color-by", label: "Colour by", choices: ["root", "steps"] },
  { name: "palette-offset", label: "Offset", usual: "0", range: [0, 1, 0.01] },
  { name: "palette-repeats", label: "Repeats", usual: "1", range: [1, 12, 0.5], when: (options) => options.get("color-by") === "steps" },
  { name: "palette-reverse", label: "Reversed" },
  { name: "rotate", label: "Rotation", usual: "0", range: [-180, 180, 1] },
  { name: "sphere", label: "Sphere" },
];

export class LookControls {
  /** @param {import("./settings.js").Settings} settings @param {{name: string}[]} palettes */
  constructor(settings, palettes) {
    this.settings = settings;
    this.rows = rowsOf(palettes.map(({ name }) => name)).map((row) => ({ ...row, control: this.#control(row) }));
    element("looks", HTMLElement).append(...this.rows.map(({ control }) => control));
  }

  update() {
    const { options } = this.settings;
    for (const { name, usual, when, choices, control } of this.rows) {
      const input = /** @type {HTMLInputElement} */ (control.children[0]);
      const value = options.get(name) ?? usual ?? choices?.[0] ?? "";
      update(control, { hidden: when ? !when(options) : false });
      if (input.type === "checkbox") update(input, { checked: options.has(name) });
      else update(input, { value: choices && !choices.includes(value) ? "" : usual && Number.isNaN(Number(value)) ? "1" : value });
      if (usual) update(control.children[1], { textContent: value });
    }
  }

  /** An option that has just lost its effect goes, or the picture would warn of it. @param {string} name @param {string | null} value */
  #set(name, value) {
    const options = new URLSearchParams(this.settings.options);
    if (value === null) options.delete(name);
    else options.set(name, value);
    for (const row of this.rows) if (row.when && !row.when(options)) options.delete(row.name);
    if (!shadedAs("trap")(options)) options.delete("trap-center");
    if (name === "sphere" && value === null) for (const turn of ["tilt", "rotate"]) options.delete(turn);
    // The colours that dragged roots keep make a poor gradient.
    if (name === "color-by" && value && options.has("roots") && options.get("palette")?.startsWith("#")) options.delete("palette");
    if (shadedAs("flat")(options) && options.get("color-by") === "steps") options.delete(name === "shade" ? "color-by" : "shade");
    this.settings.replace(options);
  }

  /** @param {Row} row */
  #control({ name, label, choices, range }) {
    if (range) return slider({ label, min: range[0], max: range[1], step: range[2] }, (value) => this.#set(name, value));
    if (!choices) {
      const box = make("input", { type: "checkbox" });
      box.addEventListener("change", () => this.#set(name, box.checked ? "" : null));
      return make("label", {}, label, box);
    }
    const menu = make("select", { ariaLabel: label }, ...choices.map((value) => choice(value)), make("option", { value: "", hidden: true }, "its own"));
    menu.addEventListener("change", () => this.#set(name, menu.value === choices[0] ? null : menu.value));
    return make("label", {}, label, menu);
  }
}
