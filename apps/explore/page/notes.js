// The words over the pictures: the equation as understood, errors, warnings, captions, and how an orbit ends.

import { element, say, update } from "./dom.js";
import { takesOrder } from "./settings.js";
import { shortText, spanText } from "./view.js";

/**
 * @typedef {import("./pane.js").Pane} Pane
 * @typedef {import("./stage.js").Stage} Stage
 * @typedef {import("./api.js").Facts} Facts
 */

const MOST_LISTED_ROOTS = 6;

/** The command's names for what the page has a control for. @type {[RegExp, string][]} */
const REWORDINGS = [
  [/^--(?:poly|func|map), column/, "At column"],
  [/^--(?:poly|func|map|roots): /, ""],
  [/^--step, column/, "In the step, at column"],
  [/^--center/, "The centre"],
  [/^--span/, "The span"],
  [/^--snap found/, "The search found"],
  [/: --snap moves it to a boundary/, ""],
  [/--iterations and --shade steps conflict/, "Shading by steps needs the Steps slider at its right end"],
  [/'basins list functions' has/, "in a terminal, 'basins list functions' has"],
];

/** @param {string} message */
function reworded(message) {
  return REWORDINGS.reduce((text, [pattern, words]) => text.replace(pattern, words), message);
}

/** As a figure names it. @param {Stage} stage @param {Facts} facts @param {URLSearchParams} options */
function nameOf({ panes }, { method, order }, options) {
  if (!takesOrder(options)) return method.replace(/^(newton|halley)$/, (name) => name[0].toUpperCase() + name.slice(1));
  const hasRival = panes.some((pane) => pane.options.get("method") === "householder");
  return hasRival ? `${method}, order ${order}` : (["Newton", "Halley"][Number(order) - 1] ?? `Foo and Tan, order ${order}`);
}

/** @param {Stage} stage @param {Pane} pane */
function captionOf(stage, pane) {
  const facts = pane.frame?.facts;
  const plane = stage.settings.options.get("plane");
  const { share } = stage.differences;
  if (!facts || stage.panes.length === 1) return "";
  if (stage.isLinked) return pane === stage.left ? `the plane of ${plane === "relax" ? "the relaxation" : plane}` : `${plane} = ${stage.linkedValue.replace(/(\.\d{4})\d+/g, "$1")}`;
  const method = nameOf(stage, facts, pane.options);
  if (pane === stage.left || share === null) return method;
  return `${method}: ${share ? `${(100 * share).toPrecision(3)}% of starts end` : "no start ends"} elsewhere`;
}

/** A list of roots would be shown multiplied out, with many digits. @param {Stage} stage */
function understoodOf(stage) {
  const { frame, options, error } = stage.left;
  if (!frame || error) return "";
  const { equation, step, roots, order } = frame.facts;
  const listed = roots.length > MOST_LISTED_ROOTS ? `these ${roots.length} roots` : `the roots ${roots.map(shortText).join(",  ")}`;
  const subject = options.has("roots") ? `the polynomial with ${listed}` : equation && `${equation} = 0`;
  const isRelaxed = Number(options.get("relax") ?? 1) !== 1 || options.get("plane") === "relax";
  const pace = isRelaxed ? ", relaxed" : ` (converges with order ${Number(order) + 1})`;
  const method = takesOrder(options) ? nameOf(stage, frame.facts, options) + pace : step;
  return [subject, method].filter(Boolean).join(", by ");
}

/** The command tells of unasked attractors in its summary, which the page does not show. @param {Pane} pane */
function warningsOf({ frame, options }) {
  const isUnasked = frame?.facts.attractors && !["attractors", "map", "plane"].some((name) => options.has(name));
  return [...(frame?.warnings.split("\n") ?? []), isUnasked ? "no root attracts, so the colours are those of other attractors" : ""];
}

/** @param {Stage} stage */
function readoutOf({ left, panes, orbits }) {
  const shown = orbits.slice(0, panes.length);
  const verdicts = shown.map(({ verdict }) => verdict).filter(Boolean).join("; beside it, ");
  const start = shown.map(({ startText }) => startText).find(Boolean);
  const span = left.view && spanText(left.view).replace(/(\.0*\d{3})\d+/, "$1");
  return [verdicts && `${start} ${verdicts}`, span && `span ${span}`].filter(Boolean).join("  ·  ");
}

/** @param {Stage} stage */
export function showNotes(stage) {
  const warnings = stage.left.error ? [] : [...new Set(stage.panes.flatMap(warningsOf))].filter(Boolean);
  for (const pane of stage.panes) {
    update(pane.caption, { textContent: captionOf(stage, pane) });
    pane.element.classList.toggle("stale", pane.isStale);
  }
  say("readout", readoutOf(stage));
  say("understood", understoodOf(stage));
  say("error", reworded(stage.panes.map(({ error }) => error).find(Boolean) ?? ""));
  say("warnings", warnings.map(reworded).join("\n"));
  update(element("offer-snap", HTMLElement), { hidden: stage.isLinked || !warnings.some((line) => line.includes("--snap")) });
  update(element("add-root", HTMLElement), { hidden: !stage.handles.canAdd });
}
