// What the explorer's tests share: a server of their own, and Chromium on its page.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { chromium } from "playwright-core";

const COMMAND = process.env.BASINS_COMMAND;
export const folder = mkdtempSync(join(tmpdir(), "basins-test-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

export function shell(line) {
  const env = { ...process.env, PATH: `${dirname(COMMAND)}:${process.env.PATH}` };
  return execFileSync("sh", ["-c", line], { cwd: folder, env, stdio: "pipe" }).toString();
}

export async function startServer(...words) {
  const server = spawn(COMMAND, ["explore", "--no-open", "--quiet", ...words], { stdio: ["ignore", "pipe", "inherit"] });
  const [line] = await once(server.stdout, "data");
  return { server, address: new URL(line.toString().trim()) };
}

export const CHROMIUM = shell("command -v chromium || command -v chromium-browser").trim();

export function startBrowser() {
  return chromium.launch({ executablePath: CHROMIUM });
}

/** Returns once both panes are sharp, and the address has caught up with them. */
export async function settled(page) {
  await page.waitForTimeout(450);
  await page.waitForFunction(() => document.querySelector("#left[aria-busy=false]") && !document.querySelector("[aria-busy=true]"));
  return new URLSearchParams(await page.evaluate(() => location.hash.slice(1)));
}

/** Holds a pane to the picture that the command draws with these words. */
export async function assertShows(page, side, words) {
  await settled(page);
  const canvas = page.locator(`#${side} canvas`).first();
  assert.deepEqual(await canvas.evaluate(({ style }) => [style.opacity, style.transform]), ["", ""], "the sharp frame shows, in its place");
  shell(`basins ${words} --size ${await canvas.evaluate(({ width, height }) => `${width}x${height}`)} -o wanted.png`);
  const differing = await canvas.evaluate(async (shown, base64) => {
    const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
    const image = await createImageBitmap(new Blob([bytes]), { colorSpaceConversion: "none" });
    const wanted = new OffscreenCanvas(image.width, image.height).getContext("2d");
    wanted.drawImage(image, 0, 0);
    const [a, b] = [wanted, shown.getContext("2d")].map((one) => one.getImageData(0, 0, image.width, image.height).data);
    return a.filter((value, index) => value !== b[index]).length;
  }, readFileSync(join(folder, "wanted.png"), "base64"));
  assert.equal(differing, 0, words);
}
