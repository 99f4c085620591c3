import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { assertShows, folder, settled, shell, startBrowser, startServer } from "./explorer.js";

const { server, address } = await startServer();
const browser = await startBrowser();
after(async () => {
  await browser.close();
  server.kill();
});

function pageTest(name, options, body, context = {}) {
  test(name, async () => {
    const page = await browser.newPage({ viewport: { width: 1000, height: 600 }, ...context });
    const faults = [];
    page.on("pageerror", (error) => faults.push(error));
    await page.goto(`${address}#${new URLSearchParams(options)}`);
    if (Object.keys(options).length) await settled(page);
    await body(page);
    await page.close();
    assert.deepEqual(faults, []);
  });
}

async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 8 });
  await page.mouse.up();
}

const CUBIC = { poly: "z^3-1", center: "0", span: "4" };

pageTest("the gallery leads to a picture, which is sharp on a dense screen", {}, async (page) => {
  await page.getByRole("button", { name: /Newton's method on/ }).click();
  await assertShows(page, "left", "--poly z^3-1");
  assert.equal(await page.locator("#left canvas").first().evaluate(({ width }) => width), 2000);
  assert.equal(await page.evaluate(() => document.activeElement.id), "left");
  await page.goBack();
  await page.getByText("Basins of attraction").waitFor();
  await page.locator(".root").first().waitFor({ state: "detached" });
}, { deviceScaleFactor: 2 });

pageTest("a drag, the wheel and keys move the view, and history restores it", CUBIC, async (page) => {
  await drag(page, [600, 400], [850, 150]);
  await assertShows(page, "left", "--poly z^3-1 --center -1-i --span 4");
  await page.mouse.move(750, 300);
  await page.mouse.wheel(0, -300);
  await assertShows(page, "left", "--poly z^3-1 --center -0.5-i --span 2");
  await page.keyboard.press("ArrowUp");
  await page.keyboard.press("-");
  await settled(page);
  await page.reload();
  await assertShows(page, "left", "--poly z^3-1 --center -0.5-0.8i --span 4");
  await page.goBack();
  await assertShows(page, "left", "--poly z^3-1 --center -0.5-i --span 2");
});

pageTest("a function keeps its colours as it moves, in the address and the command line too", { func: "sin(z)", center: "0", span: "10" }, async (page) => {
  await drag(page, [950, 300], [450, 300]);
  await page.getByLabel("Order").fill("2");
  const words = "'sin(z)' --order 2 --center 5 --span 10 --survey 0,10";
  await assertShows(page, "left", words);
  await page.reload();
  await assertShows(page, "left", words);
  await page.getByRole("button", { name: "Export" }).click();
  assert.match(await page.locator("#command").inputValue(), /--survey 0,10/);
  await page.getByText("Cancel").click();
  await page.evaluate(() => (location.hash = "func=sin(z)&order=2&center=5&span=10"));
  await assertShows(page, "left", "'sin(z)' --order 2 --center 5 --span 10");
});

// The view moves by ten pixels, and its tones are fitted anew.
pageTest("a small move leaves the colours as they were", { ...CUBIC, center: "0.3i" }, async (page) => {
  const pixels = (left) => page.locator("#left canvas").first().evaluate((canvas, left) =>
    [...canvas.getContext("2d").getImageData(left, 280, 900, 40).data], left);
  const before = await pixels(0);
  await drag(page, [600, 400], [610, 400]);
  await settled(page);
  const changes = (await pixels(10)).map((value, index) => Math.abs(value - before[index]));
  assert.ok(changes.reduce((sum, change) => sum + change) / changes.length < 2);
});

pageTest("a typed span inside one basin is offered a boundary", { ...CUBIC, center: "-0.7+0.1i" }, async (page) => {
  await page.getByText("View", { exact: true }).click();
  await page.getByLabel("Span").fill("1e-40");
  await page.getByLabel("Span").press("Enter");
  await page.getByRole("button", { name: "Move to a boundary" }).click();
  await page.getByRole("button", { name: "Move to a boundary" }).waitFor({ state: "hidden" });
  const words = `z^3-1 --center '${(await settled(page)).get("center")}' --span 1e-40`;
  await assertShows(page, "left", words);
  assert.ok(JSON.parse(shell(`basins ${words} --size 100x60 --json`)).roots.filter(({ pixels }) => pixels).length > 1);
});

pageTest("a search that finds no boundary says so, and leaves the view free", { poly: "z-1", center: "0", span: "4" }, async (page) => {
  await page.locator("#left").press("b");
  await page.locator("#error", { hasText: "The search found" }).waitFor();
  assert.ok(!(await settled(page)).has("snap"));
  await page.locator("#left").press("+");
  await page.locator("#error").waitFor({ state: "hidden" });
});

pageTest("a bookmark of an earlier run opens, once this run's address has been", CUBIC, async (page) => {
  await page.goto(`${address.origin}/?key=stale#poly=z^4-1`);
  await assertShows(page, "left", "z^4-1");
});

pageTest("two fingers zoom", CUBIC, async (page) => {
  const touch = await page.context().newCDPSession(page);
  for (const [type, apart] of [["touchStart", 50], ["touchMove", 100], ["touchEnd", 0]]) {
    const touchPoints = apart ? [-1, 1].map((side) => ({ x: 500 + side * apart, y: 300 })) : [];
    await touch.send("Input.dispatchTouchEvent", { type, touchPoints });
  }
  assert.ok(Math.abs((await settled(page)).get("span") - 2) < 1e-6);
}, { hasTouch: true });

// Three basins meet at 0, at any depth.
pageTest("a view at 1e-1000 moves exactly, and is the command's", { poly: "z^3-1", order: "2", center: "0", span: "1e-1000" }, async (page) => {
  await page.locator("#left").press("ArrowRight");
  await page.locator("#left").press("+");
  await assertShows(page, "left", "z^3-1 --order 2 --center 1e-1001 --span 5e-1001");
}, { viewport: { width: 200, height: 100 } });

pageTest("an equation is shown as understood, or its error at its column", CUBIC, async (page) => {
  const equation = page.getByLabel("Equation");
  await equation.fill("z^2 + <b>");
  await equation.press("Enter");
  await page.locator("#error", { hasText: /^At column 7.*<b>/s }).waitFor();
  await equation.fill("sin z = c z^2");
  await equation.press("Enter");
  await page.locator("#understood", { hasText: "sin(z) - z^2 = 0" }).waitFor();
  await page.getByLabel("c", { exact: true }).fill("0.5");
  await assertShows(page, "left", "--func 'sin(z) - c z^2' --set c=0.5");
});

pageTest("menus and sliders are the command's options, and warnings show", CUBIC, async (page) => {
  await page.getByLabel("Order").fill("3");
  await page.getByRole("slider", { name: "Relaxation" }).fill("1.5");
  await page.getByText("Look", { exact: true }).click();
  await page.getByLabel("Palette").selectOption("ember");
  await page.getByLabel("Shading").selectOption("flat");
  const words = "z^3-1 --center 0 --span 4 --order 3 --relax 1.5 --palette ember --shade flat";
  for (const steps of ["0", "2"]) {
    await page.getByLabel("Steps", { exact: true }).fill(steps);
    await assertShows(page, "left", `${words} --iterations ${steps}`);
  }
  await page.getByLabel("Steps", { exact: true }).press("End");
  await page.getByRole("slider", { name: "Relaxation" }).fill("2");
  await page.locator("#warnings", { hasText: "no start in this view reached a root" }).waitFor();
  await page.getByRole("slider", { name: "Relaxation" }).fill("1");
  await page.getByLabel("Method").selectOption("your own step");
  await page.locator("#step").fill("z - f/f' + 0.1");
  await page.locator("#step").press("Enter");
  assert.equal((await settled(page)).get("step"), "z - f/f' + 0.1");
});

// At a fixed precision every orbit that is followed is counted.
pageTest("a new look is one frame, for which nothing is iterated", { ...CUBIC, precision: "64", aa: "1" }, async (page) => {
  const counts = [];
  await page.route("**/frame/*", async (route) => {
    const response = await route.fetch();
    counts.push(/"mpc_samples": (\d+)/.exec(await response.text())?.[1]);
    await route.fulfill({ response });
  });
  await page.locator("details").evaluateAll((all) => all.forEach((details) => (details.open = true)));
  await page.getByLabel("Palette").selectOption("jewel");
  await settled(page);
  await page.getByLabel("Shading").selectOption("distance");
  await assertShows(page, "left", "z^3-1 --center 0 --span 4 --precision 64 --aa 1 --palette jewel --shade distance");
  assert.deepEqual(counts, ["0", "0"]);
}, { viewport: { width: 240, height: 160 } });

pageTest("a turned picture follows the pointer, and the sphere spins", { ...CUBIC, rotate: "90", shade: "relief" }, async (page) => {
  await drag(page, [500, 300], [750, 300]);
  await assertShows(page, "left", "z^3-1 --center i --span 4 --rotate 90 --shade relief");
  await page.getByText("Look", { exact: true }).click();
  await page.getByLabel("Shading").selectOption("trap");
  await page.getByLabel("Shape").selectOption("circle");
  await page.getByLabel("Sphere").check();
  await settled(page);
  await page.locator("#left").press("ArrowLeft");
  await assertShows(page, "left", "z^3-1 --center i --span 4 --rotate 110 --trap circle --sphere");
  assert.equal(await page.locator("#warnings").textContent(), "");
});

pageTest("roots are dragged, added and removed, and keep their colours", { func: "z^3-c", set: "c=1", center: "0", span: "4" }, async (page) => {
  const colors = async () => {
    const options = await settled(page);
    const words = options.has("roots") ? `--roots '${options.get("roots")}' --palette '${options.get("palette")}'` : "z^3-1";
    await assertShows(page, "left", `${words} --center 0 --span 4`);
    return JSON.parse(shell(`basins ${words} --size 2 --json`)).roots.map(({ color }) => color);
  };
  const [lower, upper, right] = await colors();
  await page.getByText("Controls", { exact: true }).click();
  await drag(page, [750, 300], [125, 350]);
  assert.deepEqual(await colors(), [right, lower, upper]);
  await page.getByText("Controls", { exact: true }).click();
  await page.getByText("Add a root").click();
  assert.equal((await colors()).length, 4);
  await page.locator(".root").first().press("Delete");
  assert.deepEqual((await colors()).slice(0, 2), [right, upper]);
  assert.equal(await page.locator("#warnings").textContent(), "");
});

// From 2, Newton's method for z^3 - 1 gives 1.417, 1.111, 1.0106, 1.00011 and 1.00000001.
pageTest("the orbit follows the pointer, and a click pins it", { ...CUBIC, span: "8" }, async (page) => {
  await page.mouse.click(750, 300);
  await page.mouse.move(100, 40);
  await page.locator("#readout", { hasText: "reaches 1 in 5 steps" }).waitFor();
  await page.waitForFunction(() => document.querySelector("#left .orbits").getContext("2d").getImageData(677, 302, 1, 1).data[0] > 200);
  await settled(page);
  await page.reload();
  await page.locator("#readout", { hasText: "The start 2 reaches 1 in 5 steps" }).waitFor();
  assert.match(await page.locator("#iterates").textContent(), /^2 +→ +1.417 +→ +1.111 +→ +1.011/);
  await page.locator("#left").press("Escape");
  await page.locator("#left .orbits").waitFor({ state: "hidden" });
  await page.mouse.click(750, 300);
  assert.ok((await settled(page)).has("pin"));
  await page.mouse.click(753, 303);
  assert.ok(!(await settled(page)).has("pin"));
});

// Newton's method for z^3 - 2z + 2 takes 0 to 1, and 1 to 0.
pageTest("a cycle is named by its period", { ...CUBIC, poly: "z^3-2z+2" }, async (page) => {
  await page.locator("#left").press("Enter");
  await page.locator("#readout", { hasText: "The start 0 is caught in a cycle of period 2" }).waitFor();
});

pageTest("a second method shares the view", { ...CUBIC, beside: "halley" }, async (page) => {
  await page.locator("#right").press("+");
  await assertShows(page, "left", "z^3-1 --center 0 --span 2");
  await assertShows(page, "right", "z^3-1 --center 0 --span 2 --method halley");
  await page.getByLabel("Differences").check();
  await page.locator("#right .caption", { hasText: /Halley: [\d.]+% of starts end elsewhere/ }).waitFor();
  await page.getByLabel("Beside it").selectOption("householder");
  await page.locator("#right .caption", { hasText: "householder, order 1: no start ends elsewhere" }).waitFor();
  await page.getByRole("button", { name: "Export" }).click();
  await page.locator("#export-side").selectOption("right");
  assert.match(await page.locator("#command").inputValue(), /--method householder/);
});

pageTest("a parameter plane leads its dynamical plane", { poly: "z^2-1", method: "chebyshev-halley", plane: "alpha", center: "1.5", span: "5", beside: "dynamics" }, async (page) => {
  // At alpha = 3, the square roots of 5 attract too.
  await page.mouse.move(400, 300);
  await page.locator("#right .caption", { hasText: "alpha = 3; 2 colours are no root's" }).waitFor();
  await page.mouse.move(450, 300);
  await settled(page);
  assert.equal(await page.locator("#right .caption").textContent(), "alpha = 3.5");
  await assertShows(page, "right", "z^2-1 --method chebyshev-halley --set alpha=3.5 --attractors");
  await page.mouse.click(450, 300);
  await page.mouse.move(750, 300);
  await page.locator("#right").press("+");
  const options = await settled(page);
  await page.reload();
  const view = ["center", "span", "survey"].map((name) => `--${name} ${options.get(`beside-${name}`)}`).join(" ");
  await assertShows(page, "right", `z^2-1 --method chebyshev-halley --set alpha=3.5 --attractors ${view}`);
}, { viewport: { width: 1002, height: 600 } });

pageTest("a constant's plane is chosen from a menu, and left again", { poly: "(z^2-1)(z-c)", set: "c=2" }, async (page) => {
  await page.getByLabel("Plane of").selectOption("c");
  await assertShows(page, "left", "'(z^2-1)(z-c)' --plane c");
  await page.locator("#right .caption", { hasText: "c = " }).waitFor();
  await page.getByLabel("Step limit").fill("4");
  await page.locator("#left").press("b");
  await page.getByLabel("Plane of").selectOption("starts");
  await assertShows(page, "left", "'(z^2-1)(z-c)' --set c=1");
});

pageTest("a function's plane asks for a start, and shows nothing beside it until then", { func: "sin(z)-c", set: "c=0.5", beside: "halley" }, async (page) => {
  await page.getByLabel("Plane of").selectOption("c");
  await page.locator("#error", { hasText: "Type a start under From" }).waitFor();
  assert.deepEqual(await page.locator("#right canvas").evaluateAll((all) => all.slice(0, 2).map(({ style }) => style.opacity)), ["0", "0"]);
  await page.getByLabel("From", { exact: true }).fill("0.5");
  await page.getByLabel("From", { exact: true }).press("Enter");
  await assertShows(page, "left", "'sin(z)-c' --plane c --start 0.5");
  await page.getByLabel("Equation").fill("(cos(x) - x)^2");
  await page.getByLabel("Equation").press("Enter");
  await page.locator("#understood", { hasText: "only linearly at a multiple root" }).waitFor();
  assert.deepEqual([...(await settled(page)).keys()], ["func"]);
}, { viewport: { width: 920, height: 400 } });

// This map has a fixed point at each multiple of pi, and they are coloured in the order in which they are met.
pageTest("attractors keep their colours through a move, and in an export of another shape", { map: "z-tan(z)", center: "1", span: "8" }, async (page) => {
  const colorsOf = (line) => JSON.parse(shell(`${line} --json`)).attractors.map(({ points, color }) => [points, color]);
  await assertShows(page, "left", "--map 'z-tan(z)' --center 1 --span 8");
  const first = colorsOf("basins --map 'z-tan(z)' --center 1 --span 8 --size 950x530");
  await page.getByRole("button", { name: "Export" }).click();
  await page.getByLabel("Pixels wide").fill("300");
  assert.deepEqual(colorsOf(await page.locator("#command").inputValue()), first);
  await page.getByText("Cancel").click();
  await page.locator("#left").press("+");
  await assertShows(page, "left", "--map 'z-tan(z)' --center 1 --span 4 --survey 1,8,950x530");
}, { viewport: { width: 950, height: 530 } });

pageTest("a constant goes with the last formula that names it", { poly: "z^3-1", step: "z-h*f/f'", set: "h=0.9", beside: "newton" }, async (page) => {
  assert.equal(await page.locator("#warnings").textContent(), "");
  await page.getByLabel("Method").selectOption("halley");
  assert.equal(String(await settled(page)), "poly=z%5E3-1&beside=newton&method=halley");
  await page.evaluate(() => (location.hash = "poly=z^3-abz-k_1&set=a=2&set=b=3&set=k1=4&beside=halley"));
  await assertShows(page, "right", "z^3-6z-4 --method halley");
});

// The server is quick, so the first coarse frame is held back on its way.
pageTest("a slow picture comes roughly first, and only then leads a second pane", CUBIC, async (page) => {
  const asked = [];
  await page.route("**/frame/*", (route) => {
    const [, width, height] = /size\0(\d+)x(\d+)/.exec(route.request().postData());
    if (asked.push({ side: route.request().url().split("/").pop(), pixels: width * height }) > 1) void route.continue();
  });
  await page.getByLabel("Plane of").selectOption("relax");
  await page.locator("#left.stale").waitFor();
  await assertShows(page, "left", "z^3-1 --plane relax");
  assert.equal(await page.locator(".stale").count(), 0);
  assert.deepEqual(asked.slice(0, 2).map(({ side }) => side), ["left", "left"]);
  assert.ok(asked[1].pixels < asked[0].pixels / 10);
}, { viewport: { width: 920, height: 400 } });

pageTest("an export is the file that its command line makes", { ...CUBIC, center: "1/3", step: "z - 1.1f/f'" }, async (page) => {
  for (const format of ["jpg", "pdf", "png"]) {
    await page.getByRole("button", { name: "Export" }).click();
    await page.getByLabel("Pixels wide").fill("500");
    await page.getByLabel("Format").selectOption(format);
    assert.match(await page.locator("#command").inputValue(), /--center 1\/3 /);
    shell(await page.locator("#command").inputValue());
    const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Save").click()]);
    // A PDF also holds the time at which it was made.
    const [saved, made] = [await download.path(), join(folder, `basins.${format}`)].map((file) =>
      format === "pdf" ? shell(`pdftoppm '${file}' | cksum`) : readFileSync(file));
    assert.deepEqual(saved, made);
  }

  await page.getByRole("button", { name: "Export" }).click();
  await page.getByLabel("Pixels wide").fill("30000");
  await page.getByText("Save").click();
  await page.getByText("Cancel").click();
  await page.locator("#left").press("+");
  await assertShows(page, "left", `z^3-1 --step "z - 1.1f/f'" --center 0.33333333 --span 2`);
});

pageTest("a dropped picture opens", CUBIC, async (page) => {
  shell("basins --poly z^5-z+1 --order 2 --center 1+i --span 3 --palette neon --orbit 'sqrt(4)' --size 200 -o old.png");
  await page.evaluate((bytes) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(bytes)], "old.png"));
    dispatchEvent(new DragEvent("drop", { dataTransfer }));
  }, [...readFileSync(join(folder, "old.png"))]);
  await assertShows(page, "left", "z^5-z+1 --order 2 --center 1+i --span 3 --palette neon");
  await page.locator("#readout", { hasText: "The start 2 reaches" }).waitFor();
});
