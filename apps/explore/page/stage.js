// The one or two panes: what each shows for the settings, and how a gesture on one changes the settings.
// The second pane has another method on the first's view. Or it is linked: it has the dynamical plane of
// one value in the first's parameter plane, and then a view and a pin of its own.

import { withConstant, withoutUnused } from "./constants.js";
import { Differences } from "./differences.js";
import { element } from "./dom.js";
import { distance, drawMarks, PIN_RADIUS } from "./marks.js";
import { Orbits } from "./orbits.js";
import { Pane } from "./pane.js";
import { RootHandles } from "./roots.js";
import { changed, PAGE_OPTIONS, takesOrder, VIEW_OPTIONS, without } from "./settings.js";
import { optionsOf, panned, parseView, placeOfView, pointText, viewText } from "./view.js";

/**
 * @typedef {import("./view.js").View} View
 * @typedef {import("./view.js").Place} Place
 * @typedef {import("./settings.js").Changes} Changes
 */

const DEGREES_A_SPAN = 200; // by which a drag turns the sphere
const USUAL_TILT = 50;

export class Stage {
  /** @type {View | null} The start, or the value of the parameter, under the pointer in the first pane. */
  #hovered = null;
  mishap = ""; // an error that is no pane's, until the settings next change

  /** @param {import("./settings.js").Settings} settings @param {() => void} onChange */
  constructor(settings, onChange) {
    this.settings = settings;
    this.onChange = onChange;
    /** @type {Pane} */
    this.left = new Pane(element("left", HTMLElement), {
      accept: ({ facts }, options) => this.handles.accept(facts, options),
      shown: () => this.#keepSnappedView() || this.show(),
      failed: () => this.#mend(this.left.error) || this.#dropSnap(this.left.error) || onChange(),
    });
    this.right = new Pane(element("right", HTMLElement), { accept: () => true, shown: () => this.show(), failed: onChange });
    this.handles = new RootHandles(this.left, settings);
    this.differences = new Differences([this.left, this.right], onChange);
    this.orbits = [this.left, this.right].map((pane) => new Orbits(pane, onChange));
  }

  /** Those that are on the screen. */
  get panes() {
    return this.settings.options.has("beside") ? [this.left, this.right] : [this.left];
  }

  get isLinked() {
    return this.settings.options.get("beside") === "dynamics" && this.settings.options.has("plane");
  }

  get canSnap() {
    return !["plane", "iterations"].some((name) => this.settings.options.has(name));
  }

  /** The value whose dynamical plane a linked pane has. */
  get linkedValue() {
    const chosen = this.#hovered ?? parseView(this.settings.options.get("pin")) ?? this.left.view;
    return chosen ? pointText(chosen) : "";
  }

  show() {
    const { left, right, settings } = this;
    if (right.element.hidden === settings.options.has("beside")) {
      right.element.hidden = !right.element.hidden;
      for (const pane of this.panes) pane.measure();
      this.#hover(right, null);
    }
    const options = changed(settings.options, without(...PAGE_OPTIONS));
    if (settings.equationName) left.show(options);
    else left.clear();
    if (!right.element.hidden && left.view) right.show(this.#besideOptions(options, left.view));
    else right.clear();
    for (const [index, pane] of this.panes.entries()) {
      this.orbits[index].follow("pinned", parseView(settings.options.get(this.#ownName(pane, "pin"))));
    }
    void this.differences.update(settings.options.has("differences") && !right.element.hidden && !options.has("plane"));
    this.onChange();
  }

  /** A window that moves to another screen may get finer pixels, and keep its size. */
  followWindow() {
    const resize = () => {
      for (const pane of this.panes) pane.measure();
      this.show();
    };
    const watchDensity = () => {
      matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", watchDensity, { once: true });
      resize();
    };
    new ResizeObserver(resize).observe(this.left.element);
    watchDensity();
  }

  drawMarks() {
    this.handles.draw();
    for (const [index, pane] of this.panes.entries()) {
      drawMarks(pane, { ...this.orbits[index].marks, withRoots: pane === this.right || !pane.frame?.facts.degree });
    }
  }

  /** Gives a pane another view, in the colours that it has now. @param {Pane} pane @param {Changes} changes */
  changeView(pane, changes) {
    this.#changeOwn(pane, { ...without(...VIEW_OPTIONS), survey: this.surveyOf(pane), ...changes });
  }

  /**
   * What keeps a pane's colours in another view or size; null if nothing need. A function's roots and a map's attractors
   * are coloured as they are found, the first round the view's centre, and the second all over its rectangle.
   * @param {Pane} pane
   */
  surveyOf(pane) {
    const all = (this.isLinked ? [pane] : this.panes).flatMap(({ frame }) => (frame && !frame.facts.plane ? [frame.facts] : []));
    const hasAttractors = all.some(({ attractors }) => attractors);
    const own = hasAttractors || all.some(({ degree }) => !degree) ? `${all[0].center},${all[0].span}` : null;
    const survey = this.settings.options.get(this.#ownName(pane, "survey")) ?? own;
    return survey && hasAttractors && !/,\d+x\d+$/.test(survey) ? `${survey},${pane.size.width}x${pane.size.height}` : survey;
  }

  /** @param {Pane} pane @returns {import("./gestures.js").Actions} */
  actionsOf(pane) {
    const { settings } = this;
    /** @param {Place | null} place */
    const startAt = (place) => (place && pane.view && !pane.view.isSphere ? panned(pane.view, place) : null);
    /** @param {string} name @param {number} usual @param {number} spans */
    const turned = (name, usual, spans) => (Number(settings.options.get(name) ?? usual) || 0) - DEGREES_A_SPAN * spans;
    return {
      hover: (place) => this.#hover(pane, startAt(place)),
      pin: (place) => {
        const start = place && this.#hasPinAt(pane, place) ? null : startAt(place);
        this.#changeOwn(pane, { pin: start && viewText(start) });
      },
      move: (view) => {
        this.changeView(pane, optionsOf(view));
        for (const moved of this.isLinked ? [pane] : this.panes) moved.moveTo(view);
      },
      spin: ({ x, y }) => settings.change({
        rotate: (turned("rotate", 0, x) % 360).toFixed(1),
        tilt: Math.min(Math.max(turned("tilt", USUAL_TILT, y), 0), 180).toFixed(1),
      }),
      snap: () => {
        if (pane.view && this.canSnap) this.changeView(pane, { ...optionsOf(pane.view), snap: "" });
      },
      reset: () => this.#changeOwn(pane, without(...VIEW_OPTIONS, "pin", "rotate", "tilt")),
    };
  }

  /** The name under which the settings have one of this pane's options. @param {Pane} pane @param {string} name */
  #ownName(pane, name) {
    return pane === this.right && this.isLinked ? `beside-${name}` : name;
  }

  /** @param {Pane} pane @param {Changes} changes */
  #changeOwn(pane, changes) {
    this.settings.change(Object.fromEntries(Object.entries(changes).map(([name, value]) => [this.#ownName(pane, name), value])));
  }

  /** @param {Pane} pane @param {Place} place */
  #hasPinAt(pane, place) {
    const { pin } = this.orbits[this.panes.indexOf(pane)].marks;
    return pin && pane.view && distance(pane.offsetOf(placeOfView(pane.view, pin)), pane.offsetOf(place)) < PIN_RADIUS;
  }

  /** @param {Pane} pane @param {View | null} start */
  #hover(pane, start) {
    if (pane === this.left) this.#hovered = start;
    for (const [index, other] of this.panes.entries()) {
      this.orbits[index].follow("hovered", other === pane || !this.isLinked ? start : null);
    }
    if (this.isLinked) this.show();
  }

  /** @param {URLSearchParams} options Those of the first pane. @param {View} view */
  #besideOptions(options, view) {
    const all = this.settings.options;
    if (this.isLinked) {
      const own = Object.fromEntries(VIEW_OPTIONS.map((name) => [name, all.get(`beside-${name}`)]));
      const dynamical = changed(options, { ...without("plane", "start"), attractors: "", ...own });
      return withConstant(dynamical, String(options.get("plane")), this.linkedValue);
    }
    const other = withoutUnused(changed(options, { ...without("step", "view", "snap"), method: all.get("beside"), ...optionsOf(view) }));
    return takesOrder(other) ? other : changed(other, { order: null });
  }

  /** Frames of different sizes would snap to different places, so the first one's centre is kept. */
  #keepSnappedView() {
    const { left, settings } = this;
    const facts = left.isCurrent && settings.options.has("snap") ? left.frame?.facts : null;
    if (facts) settings.replace(changed(settings.options, { ...without("view", "snap"), center: facts.center, span: facts.span }), true);
    return Boolean(facts);
  }

  /** A search for a boundary that failed would fail again after each later change. @param {string} message */
  #dropSnap(message) {
    const { settings } = this;
    if (!settings.options.has("snap")) return false;
    settings.replace(changed(settings.options, { snap: null }), true);
    this.mishap = message;
    return true;
  }

  /** Two errors have an obvious cure: a formula that is no polynomial, and a name without a value. @param {string} message */
  #mend(message) {
    const { options } = this.settings;
    const [, unknown] = /^--(?:poly|func|map|step)\b.*with --set (\p{L}\w*)=VALUE/su.exec(message) ?? [];
    let mended = null;
    if (unknown && !options.getAll("set").includes(`${unknown}=1`)) mended = withConstant(options, unknown, "1");
    else if (options.has("poly") && /--func/.test(message)) mended = changed(options, { poly: null, func: options.get("poly") });
    if (mended) this.settings.replace(mended, true);
    return Boolean(mended);
  }
}
