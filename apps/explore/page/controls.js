// The equation, the method and their sliders. Each changes the settings, and `update` shows the settings in them.

import { constantsOf, inPlane, methods, parameterOf, planeName, withConstant, withoutMethod, withoutUnused } from "./constants.js";
import { choice, element, make, slider, update } from "./dom.js";
import { changed, EQUATIONS, LINKED_OPTIONS, takesOrder, VIEW_OPTIONS, without } from "./settings.js";

/** @typedef {{name: string, label: string, min: number, max: number, step: number, value: string}} Slider */

const OWN_STEP = "your own step";
const OPTION_SLIDERS = ["order", "max-iter", "relax"];
const ALL_STEPS = 31; // the step slider's last place, where orbits run to their ends

function methodChoices() {
  return [...new Set(methods.map(({ group }) => group))].map((label) =>
    make("optgroup", { label }, ...methods.filter(({ group }) => group === label).map(({ name }) => choice(name, name === "proposed" ? "Foo and Tan" : name))));
}

export class Controls {
  #equation = element("equation", HTMLInputElement);
  #step = element("step", HTMLInputElement);
  #start = element("start", HTMLInputElement);
  #method = element("method", HTMLSelectElement);
  #plane = element("plane", HTMLSelectElement);
  #beside = element("beside", HTMLSelectElement);
  #differences = element("differences", HTMLInputElement);
  #sliders = element("sliders", HTMLElement);
  #shown = new URLSearchParams();

  /** @param {import("./settings.js").Settings} settings @param {import("./pane.js").Pane} pane */
  constructor(settings, pane) {
    this.settings = settings;
    this.pane = pane;
    this.#method.append(choice(OWN_STEP), ...methodChoices());
    this.#beside.append(choice("", "nothing"), make("option", { value: "dynamics" }, "dynamical plane"), ...methodChoices());
    this.#equation.addEventListener("change", () => this.#typeEquation());
    this.#step.addEventListener("change", () => settings.replace(withoutUnused(changed(settings.options, { step: this.#step.value }))));
    this.#start.addEventListener("change", () => settings.change({ start: this.#start.value || null }));
    this.#method.addEventListener("change", () => this.#chooseMethod());
    this.#plane.addEventListener("change", () => settings.replace(inPlane(settings.options, this.#plane.value)));
    this.#differences.addEventListener("change", () => settings.change({ differences: this.#differences.checked ? "" : null }));
    this.#beside.addEventListener("change", () => settings.change({ beside: this.#beside.value || null }));
  }

  update() {
    const { options, equationName = "func" } = this.settings;
    // What is being typed stays until its own option changes.
    if (options.get(equationName) !== this.#shown.get(equationName)) {
      update(this.#equation, { value: ["roots", "coeffs"].includes(equationName) ? "" : (options.get(equationName) ?? "") });
    }
    for (const field of [this.#step, this.#start]) {
      if (options.get(field.id) !== this.#shown.get(field.id)) field.value = options.get(field.id) ?? "";
    }
    this.#shown = options;
    update(this.#equation, { placeholder: options.has("roots") ? "or type an equation" : "an equation, such as z^3 = 1" });
    update(element("start-row", HTMLElement), { hidden: !options.has("plane") });
    update(element("step-row", HTMLElement), { hidden: !options.has("step") });
    update(this.#method, { value: options.has("step") ? OWN_STEP : (options.get("method") ?? "proposed"), disabled: options.has("map") });
    update(this.#beside, { value: options.get("beside") ?? "" });
    update(this.#beside.options[1], { hidden: !options.has("plane") });
    // No other method has the plane of this one's own constant.
    const isMethodsPlane = options.has("plane") && !withoutMethod(options).has("plane");
    for (const group of this.#beside.querySelectorAll("optgroup")) update(group, { disabled: isMethodsPlane || options.has("map") });
    update(this.#differences, { checked: options.has("differences") });
    update(element("differences-row", HTMLElement), { hidden: !options.has("beside") || options.has("plane") });
    this.#showPlanes();
    this.#showSliders(this.#wantedSliders());
  }

  #typeEquation() {
    const before = this.settings.options;
    const kind = before.has("map") ? "map" : "func";
    const options = changed(before, { ...without(...EQUATIONS, ...VIEW_OPTIONS, ...LINKED_OPTIONS), [kind]: this.#equation.value });
    if (before.has("roots") && options.get("palette")?.startsWith("#")) options.delete("palette");
    this.settings.replace(withoutUnused(options));
  }

  /** Another method's constant may have the same name, and mean something else. */
  #chooseMethod() {
    const isOwn = this.#method.value === OWN_STEP;
    const options = changed(withoutMethod(this.settings.options), isOwn ? { step: "z - f/f'" } : { method: this.#method.value });
    if (!takesOrder(options)) options.delete("order");
    this.settings.replace(options);
  }

  /** Their names and values, the method's own first. */
  #constants() {
    const [parameter, usual] = parameterOf(this.settings.options);
    return new Map([...(parameter ? /** @type {const} */ ([[parameter, usual]]) : []), ...constantsOf(this.settings.options)]);
  }

  #showPlanes() {
    const { options } = this.settings;
    const plane = options.get("plane") ?? "";
    const names = [...new Set(["", options.has("map") ? "" : "relax", ...this.#constants().keys(), plane])].sort();
    if (String(names) !== String([...this.#plane.options].map(({ value }) => value))) {
      this.#plane.replaceChildren(...names.map((name) => choice(name, planeName(name))));
    }
    update(this.#plane, { value: plane });
  }

  /** @returns {Slider[]} */
  #wantedSliders() {
    const { options } = this.settings;
    // Without roots to be near, the slider is the step limit instead.
    const isCounted = !["map", "plane", "attractors"].some((name) => options.has(name));
    const sliders = [
      { name: "order", label: "Order", min: 1, max: 30, step: 1, value: options.get("order") ?? "1" },
      isCounted
        ? { name: "iterations", label: "Steps", min: 0, max: ALL_STEPS, step: 1, value: options.get("iterations") ?? "all" }
        : { name: "max-iter", label: "Step limit", min: 1, max: 100, step: 1, value: options.get("max-iter") ?? String(this.pane.frame?.facts.max_iter ?? 100) },
      { name: "relax", label: "Relaxation", min: 0.1, max: 2.5, step: 0.01, value: options.get("relax") ?? "1" },
      ...[...this.#constants()].map(([name, value]) => ({ name, label: name, min: -3, max: 3, step: 0.01, value })),
    ];
    return sliders.filter(({ name }) =>
      name !== options.get("plane") && (name !== "order" || takesOrder(options)) && (name !== "relax" || !options.has("map")));
  }

  /** A slider that stays is not made again, since it may be in the user's hand. @param {Slider[]} sliders */
  #showSliders(sliders) {
    const names = sliders.map(({ name }) => name).join();
    if (names !== this.#sliders.dataset.names) {
      this.#sliders.dataset.names = names;
      this.#sliders.replaceChildren(...sliders.map((wanted) => slider(wanted, (value) => this.#slide(wanted.name, value))));
    }
    for (const [index, { value }] of sliders.entries()) {
      const [above, below = 1] = value.split("/").map(Number);
      update(this.#sliders.querySelectorAll("input")[index], { value: String(value === "all" ? ALL_STEPS : above / below) });
      update(this.#sliders.querySelectorAll("output")[index], { textContent: value });
    }
  }

  /** @param {string} name @param {string} value */
  #slide(name, value) {
    const { settings } = this;
    const iterations = Number(value) < ALL_STEPS ? value : null;
    if (name === "iterations") settings.change({ ...without("max-iter", "tol", "stop"), iterations });
    else if (OPTION_SLIDERS.includes(name)) settings.change({ [name]: value });
    else settings.replace(withConstant(settings.options, name, value));
  }
}
