// Chromium on one page, driven through its DevTools pipe. Playwright would also have it record every response for
// its network log, which for a frame's pixels takes longer than showing them, and which no user's browser does.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { CHROMIUM, folder } from "../apps/explore/explorer.js";

const FLAGS = ["--headless", "--no-sandbox", "--remote-debugging-pipe", "--no-first-run", "--disable-background-networking",
  "--disable-component-update", "--disable-extensions", "--disable-dev-shm-usage"];

export async function openPage(address, { width, height, prelude }) {
  const browser = spawn(CHROMIUM, [...FLAGS, `--user-data-dir=${join(folder, "profile")}`, "about:blank"], { stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"] });
  const waiting = new Map();
  let [count, unread, sessionId] = [0, "", undefined];

  // Each message is JSON, ended by a null byte.
  browser.stdio[4].on("data", (text) => {
    const messages = (unread + text).split("\0");
    unread = messages.pop();
    for (const message of messages.map((one) => JSON.parse(one))) waiting.get(message.id)?.(message);
  });

  async function send(method, params = {}) {
    const id = ++count;
    browser.stdio[3].write(`${JSON.stringify({ id, sessionId, method, params })}\0`);
    const { result, error } = await new Promise((answer) => waiting.set(id, answer));
    waiting.delete(id);
    if (error || result.exceptionDetails) throw new Error(JSON.stringify(error ?? result.exceptionDetails));
    return result;
  }

  async function evaluate(action, argument) {
    const expression = `(${action})(${JSON.stringify(argument)})`;
    return (await send("Runtime.evaluate", { expression, awaitPromise: true, returnByValue: true })).result.value;
  }

  const { targetId } = await send("Target.createTarget", { url: "about:blank" });
  ({ sessionId } = await send("Target.attachToTarget", { targetId, flatten: true }));
  await send("Page.enable");
  await send("Emulation.setDeviceMetricsOverride", { width, height, deviceScaleFactor: 1, mobile: false });
  await send("Page.addScriptToEvaluateOnNewDocument", { source: `(${prelude})()` });
  await send("Page.navigate", { url: String(address) });
  return { send, evaluate, close: () => Promise.all([once(browser, "exit"), send("Browser.close")]) };
}
