// Turns the pointer, the wheel, two fingers and the keys into moves of a pane's view.

import { panned, zoomed } from "./view.js";

/**
 * @typedef {import("./view.js").View} View
 * @typedef {import("./view.js").Place} Place
 * @typedef {{move: (view: View) => void, spin: (by: Place) => void, snap: () => void, reset: () => void,
 *   hover: (place: Place | null) => void, pin: (place: Place | null) => void}} Actions
 */

const CENTER = { x: 0, y: 0 };
const CLICK_PIXELS = 4; // a press that moves less is a click
const PIXELS_TO_DOUBLE = 300; // of the wheel
const PIXELS_A_LINE = 30;
/** @type {Record<string, Place>} */
export const ARROWS = { ArrowLeft: { x: -1, y: 0 }, ArrowRight: { x: 1, y: 0 }, ArrowUp: { x: 0, y: 1 }, ArrowDown: { x: 0, y: -1 } };
/** @type {Record<string, number>} */
const ZOOMS = { "+": 0.5, "=": 0.5, "-": 2, PageUp: 0.001, PageDown: 1000 };

/** The middle of the fingers, and how far apart they are. @param {Map<number, Place>} fingers */
function gripOf(fingers) {
  const [a, b = a] = fingers.values();
  return { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2, width: Math.hypot(a.x - b.x, a.y - b.y) };
}

/** @param {import("./pane.js").Pane} pane @param {Actions} actions */
export function listenForGestures(pane, actions) {
  const { element } = pane;
  /** @type {Map<number, Place>} */
  const fingers = new Map();
  let isClick = false; // so far

  /** The sphere spins instead of panning, and zooms about its pole. @param {Place} by @param {number} factor @param {Place} still */
  function move(by, factor, still) {
    if (!pane.view) return;
    if (!pane.view.isSphere) actions.move(zoomed(panned(pane.view, by), factor, still));
    else if (factor !== 1) actions.move(zoomed(pane.view, factor, CENTER));
    else actions.spin(by);
  }

  element.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    element.setPointerCapture(event.pointerId);
    isClick = !fingers.size;
    fingers.set(event.pointerId, pane.placeAt(event));
  });
  element.addEventListener("pointermove", (event) => {
    if (!fingers.has(event.pointerId)) return actions.hover(event.target instanceof HTMLButtonElement ? null : pane.placeAt(event));
    const from = gripOf(fingers);
    const place = pane.placeAt(event);
    isClick &&= Math.hypot(place.x - from.x, place.y - from.y) * pane.box.width < CLICK_PIXELS;
    if (isClick) return;
    const to = gripOf(fingers.set(event.pointerId, place));
    move({ x: from.x - to.x, y: from.y - to.y }, from.width && to.width ? from.width / to.width : 1, to);
  });
  element.addEventListener("pointerup", (event) => {
    if (fingers.delete(event.pointerId) && isClick) actions.pin(pane.placeAt(event));
  });
  element.addEventListener("pointercancel", (event) => fingers.delete(event.pointerId));
  element.addEventListener("pointerleave", () => actions.hover(null));

  element.addEventListener("wheel", (event) => {
    event.preventDefault();
    if (!(document.activeElement instanceof HTMLInputElement && document.activeElement.type === "text")) element.focus();
    const doublings = (event.deltaY * (event.deltaMode ? PIXELS_A_LINE : 1)) / PIXELS_TO_DOUBLE;
    move(CENTER, 2 ** Math.max(-4, Math.min(doublings, 4)), pane.placeAt(event));
  }, { passive: false });

  element.addEventListener("keydown", (event) => {
    const arrow = ARROWS[event.key];
    if (!pane.view || event.target !== element || event.ctrlKey || event.metaKey || event.altKey) return;
    if (arrow) move({ x: arrow.x / 10, y: arrow.y / 10 }, 1, CENTER);
    else if (ZOOMS[event.key]) move(CENTER, ZOOMS[event.key], CENTER);
    else if (event.key === "0") actions.reset();
    else if (event.key === "b") actions.snap();
    else if (event.key === "Enter") actions.pin(CENTER);
    else if (event.key === "Escape") actions.pin(null);
    else return;
    event.preventDefault();
  });
}
