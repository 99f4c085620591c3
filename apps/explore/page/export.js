// The dialog that saves the picture as a file, and gives its command line.

import { ask, messageOf, post } from "./api.js";
import { element, make, onClick, say } from "./dom.js";
import { changed } from "./settings.js";

const GLANCE_MILLISECONDS = 250;
const CENTIMETRES_AN_INCH = 2.54;

/** For a POSIX shell, in which nothing between single quotes is special. @param {string} word */
function quoted(word) {
  return /^[\w.,+/=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** @param {URLSearchParams} options @param {string} file */
function commandLine(options, file) {
  const words = [...options].flatMap(([name, value]) => (value ? [`--${name}`, value] : [`--${name}`]));
  return ["basins", ...words, "-o", file].map(quoted).join(" ");
}

/** @param {URLSearchParams} options */
function sizeText(options) {
  const sides = String(options.get("size")).split("x").map(Number);
  const dpi = Number(options.get("dpi"));
  const printed = dpi ? `, or ${sides.map((side) => ((side / dpi) * CENTIMETRES_AN_INCH).toFixed(1)).join(" × ")} cm` : "";
  return sides.every((side) => side > 0) ? `${sides.join(" × ")} pixels${printed}${options.has("axes") ? ", with the axes round that" : ""}.` : "";
}

/** @param {import("./stage.js").Stage} stage */
export function offerExport(stage) {
  const dialog = element("export", HTMLDialogElement);
  const side = element("export-side", HTMLSelectElement);
  const width = element("export-width", HTMLInputElement);
  const dpi = element("export-dpi", HTMLInputElement);
  const format = element("export-format", HTMLSelectElement);
  const command = element("command", HTMLTextAreaElement);
  const progress = element("export-progress", HTMLProgressElement);
  let controller = new AbortController();

  /** The view is spelt out, since a default one depends on the size. */
  function options() {
    const [pane, orbits] = [stage.panes[side.selectedIndex], stage.orbits[side.selectedIndex]];
    const height = Math.max(1, Math.round((width.valueAsNumber * pane.size.height) / pane.size.width));
    const facts = pane.isSharp && !pane.options.has("view") ? pane.frame?.facts : null;
    const survey = pane.frame?.facts.attractors ? stage.surveyOf(pane) : pane.options.get("survey");
    const framing = { center: pane.options.get("center") ?? facts?.center ?? null, span: pane.options.get("span") ?? facts?.span ?? null, survey };
    const axes = element("export-axes", HTMLInputElement).checked ? "" : null;
    return changed(pane.options, { ...framing, axes, orbit: orbits.pinned, dpi: dpi.value || null, size: `${width.value}x${height}` });
  }

  function showCommand() {
    const all = options();
    const isVeiled = side.selectedIndex === 1 && stage.differences.share !== null;
    command.value = commandLine(all, `basins.${format.value}`);
    say("export-size", sizeText(all) + (isVeiled ? " The differences are not exported." : ""));
  }

  async function save() {
    const { signal } = (controller = new AbortController());
    const timer = setInterval(async () => (progress.value = await ask("/progress").catch(() => 0)), GLANCE_MILLISECONDS);
    Object.assign(progress, { hidden: false, value: 0 });
    say("export-error", "");
    showCommand();
    try {
      const href = URL.createObjectURL(await (await post(`/export.${format.value}`, options(), signal)).blob());
      make("a", { href, download: `basins.${format.value}` }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
      dialog.close();
    } catch (error) {
      if (!signal.aborted) say("export-error", messageOf(error));
    }
    clearInterval(timer);
    progress.hidden = true;
  }

  dialog.addEventListener("input", showCommand);
  dialog.addEventListener("close", () => controller.abort());
  onClick("show-export", () => {
    if (!stage.settings.equationName) return;
    element("export-side-row", HTMLElement).hidden = stage.panes.length === 1;
    side.selectedIndex = Math.min(side.selectedIndex, stage.panes.length - 1);
    say("export-error", "");
    showCommand();
    dialog.showModal();
  });
  onClick("export-save", () => progress.hidden && width.reportValidity() && dpi.reportValidity() && save());
  onClick("export-copy", () => {
    showCommand();
    void navigator.clipboard.writeText(command.value);
  });
  onClick("export-cancel", () => dialog.close());
}
