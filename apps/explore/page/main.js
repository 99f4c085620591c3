// Joins the parts. Every gesture and control changes the settings, and the stage shows whatever those say.

import { ask, begin, messageOf, Receiver } from "./api.js";
import { methods } from "./constants.js";
import { Controls } from "./controls.js";
import { element, onClick, onceARepaint } from "./dom.js";
import { offerExport } from "./export.js";
import { showGallery } from "./gallery.js";
import { listenForGestures } from "./gestures.js";
import { LookControls } from "./looks.js";
import { showNotes } from "./notes.js";
import { changed, Settings } from "./settings.js";
import { Stage } from "./stage.js";
import { ViewControls } from "./view-controls.js";

const SETTINGS_BYTES = 4 << 20; // the start of a picture, which holds them
const NARROW_PIXELS = 900; // up to this width, open controls would hide too much

/** @type {{update: () => void}[]} */
const panels = [];

/** All that lies over the pictures. Requests go out first, since this can wait for the repaint. */
const refresh = onceARepaint(() => {
  for (const panel of panels) panel.update();
  stage.drawMarks();
  showNotes(stage);
  if (stage.panes.every(({ isSharp }) => isSharp)) setTimeout(() => settings.makeEntry());
});

const settings = new Settings(() => {
  stage.mishap = "";
  stage.show();
  if (!settings.equationName) void showGallery(settings);
});
const stage = new Stage(settings, refresh);

/** @param {unknown} error */
function report(error) {
  stage.mishap = messageOf(error);
  refresh();
}

/** A stored orbit's start may be any formula, and a picture of one pixel there spells it out. @param {URLSearchParams} options */
async function pinOf(options) {
  const pixel = changed(options, { center: options.get("orbit"), span: options.get("span") ?? "1", view: null, grid: null, orbit: null, size: "1" });
  const frame = options.has("orbit") ? await new Receiver("pointer").frame(pixel).catch(() => null) : null;
  return frame && `${frame.facts.center},${frame.facts.span}`;
}

/** @param {DragEvent} event */
async function openDropped(event) {
  event.preventDefault();
  const file = event.dataTransfer?.files[0];
  if (!file) return;
  element("gallery", HTMLDialogElement).close();
  const options = new URLSearchParams((await ask("/open", file.slice(0, SETTINGS_BYTES))).options);
  settings.replace(changed(options, { orbit: null, pin: await pinOf(options) }));
}

async function start() {
  const first = await begin();
  const [list, { palettes }] = await Promise.all([ask("/methods"), ask("/palettes")]);
  methods.push(...list.methods);
  panels.push(new Controls(settings, stage.left), new ViewControls(stage), new LookControls(settings, palettes));
  for (const pane of [stage.left, stage.right]) listenForGestures(pane, stage.actionsOf(pane));
  offerExport(stage);
  onClick("add-root", () => stage.handles.add());
  onClick("show-gallery", () => showGallery(settings));
  onClick("close-gallery", () => element("gallery", HTMLDialogElement).close());
  element("gallery", HTMLElement).addEventListener("close", () => settings.equationName || element("equation", HTMLElement).focus());
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => openDropped(event).catch(report));
  element("more", HTMLDetailsElement).open = innerWidth > NARROW_PIXELS;
  settings.replace(location.hash ? settings.options : new URLSearchParams(first.options), true);
  stage.followWindow();
  stage.left.element.focus();
}

start().catch(report);
