// The requests that the server answers. All the mathematics is behind them.

/**
 * @typedef {{re: number, im: number, color: string, pixels: number, multiplicity: number}} Root
 * @typedef {{equation: string | null, step?: string, method: string, order: number | null, max_iter: number,
 *   center: string, span: string, width: number, height: number, roots: Root[], mean_steps: number,
 *   no_root: Record<string, number>, undecided_pixels: number, attractors?: {pixels: number}[], rotate?: number,
 *   cycles?: {period: number, points: ({re: number, im: number} | null)[]}[], sphere_tilt?: number, degree?: number, plane?: object}} Facts The command's JSON.
 * @typedef {{facts: Facts, warnings: string, image: ImageData}} Frame
 * @typedef {{name: string, group: string, parameter: string | null}} Method
 */

const SPARE_BYTES = 1 << 16; // for a later frame whose JSON is longer

let key = new URLSearchParams(location.search).get("key") ?? "";

/** The command's options. A bookmark has the key of an earlier run, and then the last key that worked is tried. */
export async function begin() {
  const first = await ask("/start").catch(() => {
    key = localStorage.getItem("key") ?? "";
    return ask("/start");
  });
  localStorage.setItem("key", key);
  return first;
}

/** @param {string} path @param {URLSearchParams | Blob} [content] @param {AbortSignal} [signal] */
export async function post(path, content, signal) {
  const body = content instanceof URLSearchParams ? [...content].flat().join("\0") + "\0" : content;
  const response = await fetch(path, { method: "POST", headers: { "X-Basins-Key": key }, body, signal, cache: "no-store", credentials: "omit" }).catch((error) => {
    throw signal?.aborted ? error : new Error("basins does not answer: start 'basins explore' again");
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/** @param {string} path @param {URLSearchParams | Blob} [content] @param {AbortSignal} [signal] @returns {Promise<any>} */
export async function ask(path, content, signal) {
  return (await post(path, content, signal)).json();
}

/**
 * Fetches pictures from one of the server's slots, one at a time. Each lasts until the next is asked for, because
 * they share their memory: a browser takes longer to find 4 MB than to fill it.
 */
export class Receiver {
  #room = new Uint8ClampedArray();

  /** @param {string} slot */
  constructor(slot) {
    this.slot = slot;
  }

  /** @param {URLSearchParams} options @param {AbortSignal} [signal] @returns {Promise<Frame>} */
  async frame(options, signal) {
    const { facts, warnings, rest } = await this.#receive("frame", options, signal);
    return { facts, warnings, image: new ImageData(rest, facts.width) };
  }

  /** Each pixel's root and steps. @param {URLSearchParams} options @param {AbortSignal} signal */
  async data(options, signal) {
    const { facts, rest } = await this.#receive("data", options, signal);
    return { facts, data: new Int32Array(rest.slice().buffer) };
  }

  /** @param {"frame" | "data"} kind @param {URLSearchParams} options @param {AbortSignal} [signal] */
  async #receive(kind, options, signal) {
    const bytes = await this.#read(await post(`/${kind}/${this.slot}`, options, signal));
    const afterFacts = bytes.indexOf(0);
    const afterWarnings = bytes.indexOf(0, afterFacts + 1);
    const decoder = new TextDecoder();
    /** @type {Facts} */
    const facts = JSON.parse(decoder.decode(bytes.subarray(0, afterFacts)));
    const warnings = decoder.decode(bytes.subarray(afterFacts + 1, afterWarnings));
    return { facts, warnings, rest: bytes.subarray(afterWarnings + 1) };
  }

  /** @param {Response} response */
  async #read({ headers, body }) {
    const size = Number(headers.get("Content-Length"));
    if (size > this.#room.length) this.#room = new Uint8ClampedArray(size + SPARE_BYTES);
    const reader = /** @type {ReadableStream<Uint8Array>} */ (body).getReader();
    for (let filled = 0, piece; (piece = (await reader.read()).value); filled += piece.length) this.#room.set(piece, filled);
    return this.#room.subarray(0, size);
  }
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}
