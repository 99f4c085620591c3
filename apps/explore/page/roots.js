// Handles on a polynomial's roots. Moving, adding or removing one makes the equation a list of roots,
// and the palette a list of their colours.

import { withoutUnused } from "./constants.js";
import { make, update } from "./dom.js";
import { ARROWS } from "./gestures.js";
import { changed, digestOf, EQUATIONS, without } from "./settings.js";
import { optionsOf, placeOf, shortText, turned } from "./view.js";

/** @typedef {{re: number, im: number, color: string, multiplicity: number}} Root */

const MOST_HANDLES = 24;
const SPARE_COLORS = ["#e8b339", "#00aab8", "#d66fc4", "#8fd14f", "#ff8a4c", "#9272df", "#f2e7c9", "#3d6fe0"];

/** @param {Root[]} roots */
function listOf(roots) {
  return roots.flatMap(({ re, im, multiplicity }) => Array(multiplicity).fill(`${re}${im < 0 ? "" : "+"}${im}i`)).join(",");
}

/** @param {URLSearchParams} options */
function equationOf(options) {
  return digestOf(options, ...EQUATIONS, "set", "plane");
}

export class RootHandles {
  #equation = ""; // whose roots these are
  /** @type {Root[]} */
  #roots = [];
  /** @type {HTMLButtonElement[]} */
  #handles = [];
  /** @type {Map<string, Root[]>} The latest edits, by their lists: frames may be a few behind. */
  #edits = new Map();

  /** @param {import("./pane.js").Pane} pane @param {import("./settings.js").Settings} settings */
  constructor(pane, settings) {
    this.pane = pane;
    this.settings = settings;
  }

  get canAdd() {
    return this.#roots.length > 0 && this.#roots.length < MOST_HANDLES;
  }

  /**
   * The server deals out a list of colours by the roots' places, so a move can exchange two. The frame shows
   * which root got which. If any is wrong, this reorders the list and refuses the frame.
   * @param {import("./api.js").Facts} facts @param {URLSearchParams} options
   */
  accept(facts, options) {
    const edit = this.#edits.get(options.get("roots") ?? "");
    const palette = options.get("palette")?.split(",") ?? [];
    const isEdit = edit?.length === facts.roots.length && edit.length === palette.length &&
      edit.every(({ color }) => palette.includes(color));
    if (equationOf(options) === equationOf(this.settings.options)) {
      const isPolynomial = facts.degree && !facts.plane;
      this.#roots = isEdit ? edit : isPolynomial && facts.roots.length <= MOST_HANDLES ? facts.roots : [];
      this.#equation = equationOf(options);
    }
    if (!isEdit) return true;
    const reordered = [...palette];
    for (const root of facts.roots) {
      const own = edit.find(({ re, im }) => Math.hypot(re - root.re, im - root.im) <= 1e-12 * Math.hypot(re, im));
      if (own) reordered[palette.indexOf(root.color)] = own.color;
    }
    if (String(reordered) === String(palette) || new Set(reordered).size !== palette.length) return true;
    const current = this.settings.options;
    if (current.get("palette") === String(palette) && this.#edits.has(current.get("roots") ?? "")) {
      this.settings.replace(changed(current, { palette: String(reordered) }), true);
    }
    return false;
  }

  /** A new root goes a little off the centre, and each further one a little further round. */
  add() {
    const turn = 2.4 * this.#roots.length;
    const unused = SPARE_COLORS.find((color) => this.#roots.every((root) => root.color !== color));
    const color = unused ?? `#${(0x404040 + 0x06230b * this.#roots.length).toString(16)}`;
    this.#edit([...this.#roots, { ...this.#pointAt({ x: Math.cos(turn) / 12, y: Math.sin(turn) / 12 }), color, multiplicity: 1 }]);
  }

  draw() {
    const { view, element, box } = this.pane;
    if (this.#equation !== equationOf(this.settings.options) || view?.isSphere) this.#roots = [];
    while (this.#handles.length > this.#roots.length) this.#handles.pop()?.remove();
    while (this.#handles.length < this.#roots.length) this.#handles.push(element.appendChild(this.#handle(this.#handles.length)));
    for (const [index, root] of view ? this.#roots.entries() : []) {
      const handle = this.#handles[index];
      const { left, top } = this.pane.offsetOf(placeOf(/** @type {import("./view.js").View} */ (view), root));
      const isInView = left >= 0 && left <= box.width && top >= 0 && top <= box.height;
      update(handle, { hidden: !isInView, ariaLabel: `Root ${shortText(root)}` });
      Object.assign(handle.style, { transform: `translate(${left}px, ${top}px)`, backgroundColor: root.color });
    }
  }

  /** Rounded to a tenth of a pixel or so, to keep the list short. @param {import("./view.js").Place} place */
  #pointAt(place) {
    const { x, y, span, exponent, degrees } = /** @type {import("./view.js").View} */ (this.pane.view);
    /** @param {bigint} middle @param {number} offset */
    const part = (middle, offset) => Number(`${(middle + BigInt(Math.round(offset * span))) / 10000n}e${exponent + 4}`);
    const offset = turned(place, -degrees);
    return { re: part(x, offset.x), im: part(y, offset.y) };
  }

  /** @param {number} index */
  #handle(index) {
    const handle = make("button", { className: "root", title: "Drag to move this root; double-click or press Delete to remove it, while over two are left" });
    /** @param {import("./view.js").Place} place */
    const moveTo = (place) => this.#edit(this.#roots.with(index, { ...this.#roots[index], ...this.#pointAt(place) }));
    const remove = () => {
      if (this.#roots.length <= 2) return;
      this.#edit(this.#roots.toSpliced(index, 1));
      this.pane.element.focus();
    };
    handle.addEventListener("pointerdown", (event) => {
      event.stopPropagation();
      handle.setPointerCapture(event.pointerId);
    });
    handle.addEventListener("pointermove", (event) => handle.hasPointerCapture(event.pointerId) && moveTo(this.pane.placeAt(event)));
    handle.addEventListener("dblclick", remove);
    handle.addEventListener("keydown", ({ key }) => {
      const at = this.pane.view && placeOf(this.pane.view, this.#roots[index]);
      if (key === "Delete" || key === "Backspace") remove();
      else if (at && ARROWS[key]) moveTo({ x: at.x + ARROWS[key].x / 100, y: at.y + ARROWS[key].y / 100 });
    });
    return handle;
  }

  /** The view is fixed too, or it would follow the roots. @param {Root[]} roots */
  #edit(roots) {
    const { view } = this.pane;
    if (!view) return;
    const list = listOf(roots);
    const colors = roots.map(({ color }) => color);
    const before = this.settings.options.get("palette")?.split(",") ?? [];
    const sameColors = before.length === colors.length && colors.every((color) => before.includes(color));
    this.#edits = new Map([...this.#edits, /** @type {const} */ ([list, roots])].slice(-100));
    this.#roots = roots;
    const { options: current } = this.settings;
    const options = withoutUnused(changed(current, {
      ...without(...EQUATIONS, "view", "snap"),
      roots: list,
      ...(current.get("color-by") === "steps" ? {} : { palette: String(sameColors ? before : colors) }),
      ...optionsOf(view),
    }));
    this.#equation = equationOf(options);
    this.settings.replace(options);
  }
}
