// The words over the pictures: the equation as understood, errors, warnings, captions, and how an orbit ends.

import { planeName } from "./constants.js";
import { element, say, update } from "./dom.js";
import { takesOrder } from "./settings.js";
import { shortText, spanText } from "./view.js";

/**
 * @typedef {import("./pane.js").Pane} Pane
 * @typedef {import("./stage.js").Stage} Stage
 * @typedef {import("./api.js").Facts} Facts
 */

const MOST_LISTED_ROOTS = 3;

/** The command's names for what the page has a control for. @type {[RegExp, string][]} */
const REWORDINGS = [
  [/^--(?:poly|func|map), column/, "At column"],
  [/^--(?:poly|func|map|roots): /, ""],
  [/^--step, column/, "In the step, at column"],
  [/^--center/, "The centre"],
  [/^--span/, "The span"],
  [/^--relax/, "The relaxation"],
  [/^--start/, "The start"],
  [/^--plane \S+ needs --start, as in --start/, "Type a start under From, such as"],
  [/: a higher --max-iter may bring some to a root/, ""],
  [/ within the limit of \d+ bytes: basins/, ": basins"],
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
  const hasRival = panes.some((pane) => pane.options.get("method") === "householder");
  const name = !takesOrder(options) ? method.replace(/^(newton|halley)$/, (name) => name[0].toUpperCase() + name.slice(1))
    : hasRival ? `${method}, order ${order}`
    : (["Newton", "Halley"][Number(order) - 1] ?? `Foo and Tan, order ${order}`);
  return isRelaxed(options) ? `${name}, relaxed` : name;
}

/** @param {URLSearchParams} options */
function isRelaxed(options) {
  return Number(options.get("relax") ?? 1) !== 1 || options.get("plane") === "relax";
}

/** The value of a linked pane, and how many of its colours belong to no root. @param {Stage} stage @param {Facts} facts */
function linkedCaptionOf({ settings, linkedValue }, { equation, attractors = [] }) {
  const others = equation ? attractors.filter(({ pixels }) => pixels).length : 0;
  const key = others ? `; ${others} colour${others > 1 ? "s are" : " is"} no root's` : "";
  return `${settings.options.get("plane")} = ${linkedValue.replace(/(\.\d{4})\d+/g, "$1")}${key}`;
}

/** @param {Stage} stage @param {Pane} pane */
function captionOf(stage, pane) {
  const facts = pane.frame?.facts;
  const plane = stage.settings.options.get("plane");
  const { share } = stage.differences;
  if (!facts || pane.error || stage.panes.length === 1) return "";
  if (stage.isLinked) return pane === stage.left ? `the plane of ${planeName(String(plane))}` : linkedCaptionOf(stage, facts);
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
  const hasMultiple = roots.some(({ multiplicity }) => multiplicity > 1);
  const pace = !takesOrder(options) || isRelaxed(options) ? ""
    : hasMultiple ? " (converges only linearly at a multiple root)"
    : ` (converges with order ${Number(order) + 1})`;
  const method = step ?? nameOf(stage, frame.facts, options) + pace;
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
  const start = shown.map(({ subject }) => subject).find(Boolean);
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
  say("iterates", stage.orbits[stage.isLinked ? 1 : 0].listing);
  say("understood", understoodOf(stage));
  say("error", reworded([stage.mishap, ...stage.panes.map(({ error }) => error)].find(Boolean) ?? ""));
  say("warnings", warnings.map(reworded).join("\n"));
  update(element("offer-snap", HTMLElement), { hidden: !stage.canSnap || !warnings.some((line) => line.includes("--snap")) });
  update(element("add-root", HTMLElement), { hidden: !stage.handles.canAdd });
}
