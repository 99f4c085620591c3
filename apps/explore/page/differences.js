// Where two panes' methods reach different roots. All else in the second pane is dimmed.

import { Receiver } from "./api.js";
import { fill, make } from "./dom.js";
import { changed } from "./settings.js";

/** @typedef {import("./pane.js").Pane} Pane */

const DIMMING = 200; // of 255

/**
 * Each picture numbers its own roots, so they are matched by value.
 * @param {Awaited<ReturnType<Receiver["data"]>>[]} pictures
 */
function veilOf([one, other]) {
  const twins = one.facts.roots.map((a) =>
    other.facts.roots.findIndex((b) => Math.hypot(a.re - b.re, a.im - b.im) <= 1e-12 * Math.hypot(a.re, a.im)));
  const veil = new ImageData(one.facts.width, one.facts.height);
  const pixels = veil.width * veil.height;
  let alike = 0;
  for (let pixel = 0; pixel < pixels; pixel++) {
    const [a, b] = [one.data[2 * pixel], other.data[2 * pixel]];
    if (a < 0 ? b >= 0 : b < 0 || twins[a] !== b) continue;
    veil.data[4 * pixel + 3] = DIMMING;
    alike++;
  }
  return { veil, share: 1 - alike / pixels };
}

export class Differences {
  /** @type {number | null} Of the pixels. */
  share = null;
  #canvas = make("canvas", { hidden: true });
  #wanted = "";
  #controller = new AbortController();

  /** @param {Pane[]} panes @param {() => void} onChange */
  constructor(panes, onChange) {
    this.panes = panes;
    this.onChange = onChange;
    panes[1].overlay.before(this.#canvas);
  }

  /** They are found once both panes are sharp, and go as soon as either changes. @param {boolean} isWanted */
  async update(isWanted) {
    const { width, height } = this.panes[1].size;
    const requests = this.panes.map(({ options }) => changed(options, { ...this.#view, size: `${width}x${height}` }));
    const wanted = isWanted && this.panes.every(({ isSharp }) => isSharp) ? requests.join() : "";
    if (wanted === this.#wanted) return;
    this.#wanted = wanted;
    this.#controller.abort();
    const { signal } = (this.#controller = new AbortController());
    this.#canvas.hidden = true;
    this.share = null;
    if (!wanted) return;
    const pictures = await Promise.all(this.panes.map((pane, index) => new Receiver(pane.element.id).data(requests[index], signal))).catch(() => null);
    if (!pictures || signal.aborted) return;
    const { veil, share } = veilOf(pictures);
    fill(this.#canvas, veil);
    this.#canvas.hidden = false;
    this.share = share;
    this.onChange();
  }

  /** The second pane's is always spelt out. */
  get #view() {
    const { options } = this.panes[1];
    return { center: options.get("center"), span: options.get("span"), view: null };
  }
}
