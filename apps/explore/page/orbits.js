// The orbit of the point under the pointer, and a pinned one, drawn over a pane.

import { ask, Receiver } from "./api.js";
import { contextOf, update } from "./dom.js";
import { changed, LOOKS, without } from "./settings.js";
import { optionsOf, placeOf, placeOfView, pointText, shortText } from "./view.js";

/**
 * @typedef {import("./view.js").View} View
 * @typedef {{start: View, iterates: {re: string, im: string}[], verdict: string}} Orbit It starts at the centre of `start`.
 */

const MOST_DRAWN = 60;
const MOST_NUMBERED = 9;
const NUMBER_SPACING = 24; // in pixels; an iterate that is nearer to the last numbered one gets none
const FARTHEST = 1e4; // in spans; a canvas drops lines that are much longer
/** @type {Record<string, string>} */
const ENDINGS = {
  step_limit: "reaches no root within the step limit",
  cycle: "is caught in a cycle",
  infinity: "goes to infinity",
  undefined: "meets an undefined step",
};

/** How the start of a picture of one pixel ends. @param {import("./api.js").Facts} facts @param {string | null} iterations */
function verdictOf(facts, iterations) {
  const root = facts.roots.find(({ pixels }) => pixels);
  if (root && iterations) return `is nearest to ${shortText(root)} after ${iterations} step${iterations === "1" ? "" : "s"}`;
  if (root) return `reaches ${shortText(root)} in ${facts.mean_steps} step${facts.mean_steps === 1 ? "" : "s"}`;
  if (facts.undecided_pixels) return "cannot be followed";
  return ENDINGS[Object.keys(ENDINGS).find((cause) => facts.no_root[cause]) ?? "step_limit"];
}

/** The picture's own rules say how it ends. @param {URLSearchParams} options @param {View} start @returns {Promise<Orbit>} */
async function fetchOrbit(options, start) {
  const center = pointText(start);
  const pixel = changed(options, { ...optionsOf(start), size: "1", aa: "1", ...without("view", "snap", "grid", "sphere", "tilt") });
  const signal = AbortSignal.timeout(3000);
  const { facts } = await new Receiver("pointer").frame(pixel, signal);
  const iterations = String(Math.min(facts.mean_steps, MOST_DRAWN));
  const digits = String(Math.max(10, -start.exponent)); // an iterate may stay within a deep view
  const asked = changed(options, { start: center, iterations, digits, "max-iter": null });
  const solved = facts.mean_steps ? await ask("/orbit", asked, signal).catch(() => null) : null;
  return { start, iterates: solved?.steps.slice(1) ?? [], verdict: verdictOf(facts, options.get("iterations")) };
}

/** @param {import("./view.js").Place} place */
function withinReach({ x, y }) {
  const shrink = Math.max(1, Math.hypot(x, y) / FARTHEST);
  return { x: x / shrink, y: y / shrink };
}

/** White on a dark rim, to show on any colour. @param {CanvasRenderingContext2D} context @param {{left: number, top: number}[]} points */
function drawOrbit(context, points) {
  const line = new Path2D();
  const dots = new Path2D();
  const numbers = [];
  let numbered = { text: "", ...points[0] };
  for (const [index, { left, top }] of points.entries()) {
    const radius = index ? 3 : 5.5;
    line.lineTo(left, top);
    dots.moveTo(left + radius, top);
    dots.arc(left, top, radius, 0, 2 * Math.PI);
    if (index && index <= MOST_NUMBERED && Math.hypot(left - numbered.left, top - numbered.top) > NUMBER_SPACING) {
      numbers.push((numbered = { text: String(index), left, top }));
    }
  }
  Object.assign(context, { strokeStyle: "#0b0b12b0", fillStyle: "#fff", lineWidth: 4, lineJoin: "round" }).stroke(line);
  Object.assign(context, { lineWidth: 2.5 }).stroke(dots);
  Object.assign(context, { strokeStyle: "#fff", lineWidth: 1.75 }).stroke(line);
  context.fill(dots);
  Object.assign(context, { strokeStyle: "#0b0b12", lineWidth: 3, font: "600 14px system-ui, sans-serif" });
  for (const { text, left, top } of numbers) {
    context.strokeText(text, left + 7, top - 7);
    context.fillText(text, left + 7, top - 7);
  }
}

export class Orbits {
  /** @type {Record<"pinned" | "hovered", {start: View | null, asked: string, orbit: Orbit | null}>} */
  #kinds = { pinned: { start: null, asked: "", orbit: null }, hovered: { start: null, asked: "", orbit: null } };
  #busy = false;

  /** @param {import("./pane.js").Pane} pane @param {() => void} onChange */
  constructor(pane, onChange) {
    this.pane = pane;
    this.onChange = onChange;
  }

  /** @param {"pinned" | "hovered"} kind @param {View | null} start */
  follow(kind, start) {
    this.#kinds[kind].start = start;
    void this.#refresh();
  }

  get verdict() {
    return (this.#kinds.hovered.orbit ?? this.#kinds.pinned.orbit)?.verdict ?? "";
  }

  /** The start that the verdict is about, with a few digits. */
  get startText() {
    const start = (this.#kinds.hovered.orbit ?? this.#kinds.pinned.orbit)?.start;
    if (!start) return "";
    const [re, im] = [start.x, start.y].map((part) => Number(`${part}e${start.exponent}`));
    return start.exponent < -12 ? "This start" : `The start ${shortText({ re, im })}`;
  }

  /** The pinned start, as an option takes it. */
  get pinned() {
    const { orbit } = this.#kinds.pinned;
    return orbit && pointText(orbit.start);
  }

  /** Asks again for those whose start or iteration has changed, one at a time. */
  async #refresh() {
    const { options, frame } = this.pane;
    if (this.#busy || !frame) return;
    for (const kind of Object.values(this.#kinds)) {
      const start = options.has("plane") || options.has("sphere") ? null : kind.start;
      const wanted = start ? `${changed(options, without("center", "span", "rotate", ...LOOKS))} ${pointText(start)}` : "";
      if (wanted === kind.asked) continue;
      this.#busy = true;
      kind.asked = wanted;
      // A function's tolerances and step limit are those of the pane's survey.
      const survey = options.get("survey") ?? `${frame.facts.center},${frame.facts.span}`;
      kind.orbit = start && (await fetchOrbit(changed(options, { survey }), start).catch(() => null));
      this.#busy = false;
      this.onChange();
      void this.#refresh();
      return;
    }
  }

  draw() {
    const { overlay, view, size, box } = this.pane;
    const orbits = Object.values(this.#kinds).flatMap(({ orbit }) => orbit ?? []);
    // An empty canvas would still cost the browser a layer in every frame.
    update(overlay, { hidden: !orbits.length });
    if (!orbits.length || !view) return;
    update(overlay, size);
    const context = contextOf(overlay);
    context.reset();
    context.scale(size.width / box.width, size.width / box.width);
    for (const { start, iterates } of orbits) {
      const places = [placeOfView(view, start), ...iterates.map((iterate) => placeOf(view, iterate))];
      drawOrbit(context, places.map((place) => this.pane.offsetOf(withinReach(place))));
    }
  }
}
