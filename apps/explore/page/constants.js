// The constants of the equation and the method, and the parameter plane that varies one of them.

import { changed, EQUATIONS, LINKED_OPTIONS, VIEW_OPTIONS, without } from "./settings.js";

const FORMULAS = [...EQUATIONS, "step", "relax", "before", "start", "center", "span", "view"];

/** @type {import("./api.js").Method[]} The server's list, once it has come. */
export const methods = [];

/** The name and default value of the method's own constant. @param {URLSearchParams} options */
export function parameterOf(options) {
  return methods.find(({ name }) => name === options.get("method"))?.parameter?.split("=") ?? [];
}

/** The constants and their values. @param {URLSearchParams} options */
export function constantsOf(options) {
  return new Map(options.getAll("set").map((text) => [text.split("=")[0].trim(), text.slice(text.indexOf("=") + 1)]));
}

/** @param {URLSearchParams} options @param {string} name `relax` or a constant @param {string | null} value */
export function withConstant(options, name, value) {
  if (name === "relax") return changed(options, { relax: value });
  const constants = constantsOf(options);
  if (value === null) constants.delete(name);
  else constants.set(name, value);
  const result = changed(options, { set: null });
  for (const definition of constants) result.append("set", definition.join("="));
  return result;
}

/** @param {string} plane What it varies; "" for the starts. */
export function planeName(plane) {
  return { "": "starts", relax: "the relaxation" }[plane] ?? plane;
}

/** A view, a pin and a limit mean nothing in another plane. @param {URLSearchParams} options @param {string} plane "" for that of the starts. */
export function inPlane(options, plane) {
  const fresh = changed(options, without("plane", "start", "max-iter", "beside", "differences", "pin", ...VIEW_OPTIONS, ...LINKED_OPTIONS));
  return plane ? changed(withConstant(fresh, plane, null), { plane, beside: "dynamics", iterations: null }) : fresh;
}

/**
 * Letters run together in formulas, and a name has many spellings, so in doubt this says yes. But the c of cos is no constant.
 * @param {string} formulas @param {string} name
 */
function mayName(formulas, name) {
  const [text, bare] = [formulas, name].map((one) => one.normalize("NFKC").replace(/(?:sin|cos|tan)h?|exp|log|sqrt|[_{}]/g, ""));
  return text.includes(bare) || /\p{Script=Greek}/u.test(text + bare);
}

/** Without the constants that nothing names any more, or a plane of one. @param {URLSearchParams} options */
export function withoutUnused(options) {
  const constants = constantsOf(options);
  const texts = [...FORMULAS.map((name) => options.get(name)), ...constants.values(), parameterOf(options)[0]];
  /** @param {string} name */
  const isUnused = (name) => !mayName(texts.join(" "), name);
  const rest = [...constants.keys()].filter(isUnused).reduce((left, name) => withConstant(left, name, null), options);
  const plane = options.get("plane");
  return plane && plane !== "relax" && isUnused(plane) ? inPlane(rest, "") : rest;
}

/** Without the method, and whatever only that names. @param {URLSearchParams} options */
export function withoutMethod(options) {
  return withoutUnused(changed(options, without("method", "step")));
}
