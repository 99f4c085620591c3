// The orbit of the point under the pointer, and a pinned one: their iterates, and how they end.

import { ask, Receiver } from "./api.js";
import { changed, LOOKS, without } from "./settings.js";
import { optionsOf, pointText, shortText } from "./view.js";

/**
 * @typedef {import("./view.js").View} View
 * @typedef {{start: View, iterates: {re: string, im: string}[], verdict: string}} Orbit It starts at the centre of `start`.
 */

const MOST_DRAWN = 60;
const NO_BREAK_SPACE = "\u00a0";
const MOST_LISTED = 5;
const LEAST_LISTED_EXPONENT = -12; // in a deeper view, a few digits do not tell starts apart
/** @type {Record<string, string>} */
const ENDINGS = {
  step_limit: "reaches no root within the step limit",
  cycle: "is caught in a cycle",
  infinity: "goes to infinity",
  undefined: "meets an undefined step, such as a division by 0",
};

/** How the start of a picture of one pixel ends. @param {import("./api.js").Facts} facts @param {string | null} iterations */
function verdictOf(facts, iterations) {
  const root = facts.roots.find(({ pixels }) => pixels);
  if (root && iterations) return `is nearest to ${shortText(root)} after ${iterations} step${iterations === "1" ? "" : "s"}`;
  if (root) return `reaches ${shortText(root)} in ${facts.mean_steps} step${facts.mean_steps === 1 ? "" : "s"}`;
  if (facts.undecided_pixels) return "cannot be followed";
  const [cycle] = facts.cycles ?? [];
  if (cycle?.period > 1) return `is caught in a cycle of period ${cycle.period}`;
  if (cycle?.points[0]) return `comes to rest at ${shortText(cycle.points[0])}${facts.equation ? ", which is no root" : ""}`;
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

/** @param {View} start */
function startText({ x, y, exponent }) {
  return shortText({ re: Number(`${x}e${exponent}`), im: Number(`${y}e${exponent}`) });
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
  get subject() {
    const start = (this.#kinds.hovered.orbit ?? this.#kinds.pinned.orbit)?.start;
    if (!start) return "";
    return start.exponent < LEAST_LISTED_EXPONENT ? "This start" : `The start ${startText(start)}`;
  }

  /** The pinned orbit's first iterates, with a few digits. */
  get listing() {
    const { orbit } = this.#kinds.pinned;
    if (!orbit?.iterates.length || orbit.start.exponent < LEAST_LISTED_EXPONENT) return "";
    const texts = orbit.iterates.map(({ re, im }, index) => (index < MOST_LISTED ? shortText({ re: Number(re), im: Number(im) }) : "…"));
    return [startText(orbit.start), ...texts.slice(0, MOST_LISTED + 1)].map((text) => text.replaceAll(" ", NO_BREAK_SPACE)).join("  →  ");
  }

  /** A parameter plane has a pin, but no orbits. */
  get marks() {
    return { orbits: Object.values(this.#kinds).flatMap(({ orbit }) => orbit ?? []), pin: this.#kinds.pinned.start };
  }

  /** The pinned start, as an option takes it. */
  get pinned() {
    const { orbit } = this.#kinds.pinned;
    return orbit && pointText(orbit.start);
  }

  /** Asks again for those whose start or iteration has changed, one at a time. */
  async #refresh() {
    const { options, frame } = this.pane;
    if (this.#busy) return;
    for (const kind of Object.values(this.#kinds)) {
      const start = !frame || options.has("plane") || options.has("sphere") ? null : kind.start;
      const wanted = start ? `${changed(options, without("center", "span", "rotate", ...LOOKS))} ${pointText(start)}` : "";
      if (wanted === kind.asked) continue;
      this.#busy = true;
      kind.asked = wanted;
      // A function's tolerances and step limit are those of the pane's survey.
      const survey = options.get("survey") ?? `${frame?.facts.center},${frame?.facts.span}`;
      kind.orbit = start && (await fetchOrbit(changed(options, { survey }), start).catch(() => null));
      this.#busy = false;
      this.onChange();
      void this.#refresh();
      return;
    }
  }
}
