// The picture's options, by their command-line names, and a few of the page's own. They live in the address,
// after the #, so history, reloading and bookmarks need nothing more.

export const EQUATIONS = ["poly", "func", "roots", "coeffs", "map"];
/** The options that only colour the outcomes of orbits. */
export const LOOKS = ["shade", "strength", "line-width", "light", "gloss", "palette", "palette-offset", "palette-repeats",
  "palette-reverse", "color-by", "no-root", "angle", "trap", "trap-center", "trap-size"];
export const VIEW_OPTIONS = ["center", "span", "view", "survey", "snap"];
/** The view and the pin of a dynamical plane beside a parameter plane. */
export const LINKED_OPTIONS = [...VIEW_OPTIONS, "pin"].map((name) => `beside-${name}`);
export const PAGE_OPTIONS = ["beside", "differences", "pin", ...LINKED_OPTIONS];
const SETTLE_MILLISECONDS = 400; // changes closer together than this are one step of history

/** @typedef {Record<string, string | null>} Changes A null removes its option. */

/** @param {URLSearchParams} options @param {Changes} changes */
export function changed(options, changes) {
  const result = new URLSearchParams(options);
  for (const [name, value] of Object.entries(changes)) {
    if (value === null) result.delete(name);
    else result.set(name, value);
  }
  return result;
}

/** @param {string[]} names @returns {Changes} */
export function without(...names) {
  return Object.fromEntries(names.map((name) => [name, null]));
}

/** @param {URLSearchParams} options */
export function takesOrder(options) {
  return !options.has("step") && !options.has("map") && ["proposed", "householder"].includes(options.get("method") ?? "proposed");
}

/** The named options as one text, for telling whether any has changed. @param {URLSearchParams} options @param {string[]} names */
export function digestOf(options, ...names) {
  return JSON.stringify(names.map((name) => options.getAll(name)));
}

export class Settings {
  options = new URLSearchParams(location.hash.slice(1));
  #timer = 0; // runs during a run of changes, which is one step of history
  #needsEntry = false; // this run has no entry in the history yet
  #isHeld = false; // a drag is one run, however long it pauses

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.onChange = onChange;
    for (const type of ["pointerdown", "pointerup", "pointercancel"]) {
      addEventListener(type, () => (this.#isHeld = type === "pointerdown"), true);
    }
    addEventListener("popstate", () => {
      clearTimeout(this.#timer);
      this.#timer = 0;
      this.#needsEntry = false;
      this.options = new URLSearchParams(location.hash.slice(1));
      onChange();
    });
  }

  /** @param {URLSearchParams} options @param {boolean} [isCorrection] Of the last change, and so no step of its own. */
  replace(options, isCorrection = false) {
    this.options = options;
    if (this.#timer || !isCorrection) {
      this.#needsEntry ||= !this.#timer;
      this.#awaitRest();
    } else {
      this.#write();
    }
    this.onChange();
  }

  /** @param {Changes} changes */
  change(changes) {
    this.replace(changed(this.options, changes));
  }

  get equationName() {
    return EQUATIONS.find((name) => this.options.has(name));
  }

  /** Gives this run its entry now, and not at its end. A browser is busy with that for as long as a frame takes. */
  makeEntry() {
    if (this.#needsEntry && !this.#isHeld) this.#write();
  }

  #awaitRest() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      if (this.#isHeld) return this.#awaitRest();
      this.#timer = 0;
      this.#write();
      this.#needsEntry = false;
    }, SETTLE_MILLISECONDS);
  }

  #write() {
    const address = `#${this.options}`;
    if (address === location.hash) return;
    if (this.#needsEntry) history.pushState(null, "", address);
    else history.replaceState(null, "", address);
    this.#needsEntry = false;
  }
}
