// Drives the pages of --preview in headless Chromium. ARCWISE names the binary, and CHROMIUM the browser.

import assert from "node:assert/strict";
import { execSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const root = resolve(import.meta.dirname, "../..");
const binary = process.env.ARCWISE ?? join(root, "target/release/arcwise");
const scratch = mkdtempSync(join(tmpdir(), "arcwise-"));
const executablePath = process.env.CHROMIUM ?? execSync("command -v chromium").toString().trim();
const browser = await chromium.launch({ executablePath });
after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

const ARCS = [9, 105, 218];
const DEVIATION = [232, 137, 12];
const FINDING = [209, 36, 47];
const WARNING = [184, 106, 0];
const TRAVEL = [160, 78, 224];

/** Runs arcwise with --preview and opens the page, which must load nothing and throw nothing. */
async function open(context, ...words) {
  const path = join(scratch, "preview.html");
  const run = spawnSync(binary, [...words, "--preview", path], { cwd: root });
  assert.ok(run.status === 0 || run.status === 1, String(run.error ?? run.stderr));
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, offline: true });
  const troubles = [];
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on("request", (request) => request.isNavigationRequest() || troubles.push(request.url()));
  context.after(() => assert.deepEqual(troubles, []));
  await page.goto(pathToFileURL(path).href);
  return page;
}

/** How many pixels of the canvas have about this colour, within `radius` px of its centre. */
function pixels(page, color, radius = Infinity) {
  const count = ([color, radius]) => {
    const canvas = document.getElementById("view");
    const { data, width, height } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    let found = 0;
    for (let i = 0; i < width * height; i++) {
      const isNear = Math.hypot((i % width) - width / 2, Math.floor(i / width) - height / 2) <= radius;
      found += isNear && data[4 * i + 3] > 100 && color.every((value, k) => Math.abs(data[4 * i + k] - value) < 40);
    }
    return found;
  };
  return page.evaluate(count, [color, radius]);
}

const picture = (page) => page.evaluate(() => document.getElementById("view").toDataURL());
const redrawn = (page) => page.waitForFunction(() => document.getElementById("view").style.transform === "");

test("a conversion is drawn, with switches for layers and for the deviation", async (context) => {
  const page = await open(context, "fixtures/bracket.svg", "-o", join(scratch, "out.dxf"));
  assert.match(await page.textContent("#summary"), /deviation +at most/);
  const allArcs = await pixels(page, ARCS);
  assert.ok(allArcs > 500);
  assert.equal(await pixels(page, DEVIATION), 0);
  await page.check("#deviation");
  assert.ok((await pixels(page, DEVIATION)) > 500);
  await page.getByLabel("Cut", { exact: true }).uncheck();
  assert.ok((await pixels(page, ARCS)) < allArcs / 3);
});

test("a picture that gets its size late, without a resize event, is drawn and fitted", async (context) => {
  const page = await open(context, "fixtures/cam.dxf", "-o", join(scratch, "out.dxf"));
  const whole = await picture(page);
  await page.evaluate(() => (document.getElementById("stage").hidden = true));
  await page.click("#fit");
  assert.notEqual(await picture(page), whole);
  await page.evaluate(() => (document.getElementById("stage").hidden = false));
  await page.waitForFunction((whole) => document.getElementById("view").toDataURL() === whole, whole);
});

test("the scale bar follows the browser's zoom, which keeps the number of pixels", async (context) => {
  const page = await open(context, "fixtures/cam.dxf", "-o", join(scratch, "out.dxf"));
  const device = await page.context().newCDPSession(page);
  const bar = () => page.evaluate(async () => {
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    const { style, textContent } = document.getElementById("scale");
    return parseFloat(style.width) / parseFloat(textContent);
  });
  const zoomed = (factor) => device.send("Emulation.setDeviceMetricsOverride", { width: 600 / factor, height: 800 / factor, deviceScaleFactor: factor, mobile: false }).then(bar);
  assert.ok(Math.abs((await zoomed(1)) / (await zoomed(2)) - 2) < 0.01);
});

test("the view zooms, pans and comes back, and the scale bar follows", async (context) => {
  const page = await open(context, "fixtures/cam.dxf", "-o", join(scratch, "out.dxf"));
  const [whole, scale] = [await picture(page), parseFloat(await page.textContent("#scale"))];
  await page.mouse.move(830, 400);
  await page.mouse.wheel(0, -800);
  await page.waitForFunction((before) => parseFloat(document.getElementById("scale").textContent) < before, scale);
  await redrawn(page);
  const zoomed = await picture(page);
  await page.mouse.down();
  await page.mouse.move(700, 300, { steps: 4 });
  await page.mouse.up();
  await redrawn(page);
  assert.equal(new Set([whole, zoomed, await picture(page)]).size, 3);
  await page.click("#fit");
  assert.equal(await picture(page), whole);
});

test("a click on a finding zooms to its pin", async (context) => {
  const page = await open(context, "check", "fixtures/plate.dxf");
  assert.equal(await pixels(page, FINDING, 12), 0);
  await page.locator(".group", { hasText: "crossing" }).locator(".finding").click();
  assert.ok((await pixels(page, FINDING, 12)) > 40);
  await page.mouse.move(830, 400);
  assert.equal(await page.textContent("#position"), "67.000, 20.000 mm");
});

test("findings are filtered by kind and by severity", async (context) => {
  const page = await open(context, "check", "fixtures/plate.dxf");
  assert.match(await page.textContent("#verdict"), /not ready to cut/);
  const errors = await pixels(page, FINDING);
  await page.getByLabel("1 × crossing").uncheck();
  assert.ok((await pixels(page, FINDING)) < errors - 40);
  assert.ok((await pixels(page, WARNING)) > 40);
  await page.uncheck("#warning");
  assert.equal(await pixels(page, WARNING), 0);
  assert.equal(await page.locator(".group.warning:visible").count(), 0);
});

test("the slider plays a job", async (context) => {
  const page = await open(context, "fixtures/plate.dxf", "--cut-ready", "-o", join(scratch, "out.dxf"));
  assert.equal(await page.textContent("#step"), "path 5 of 5");
  const whole = await pixels(page, TRAVEL);
  await page.locator("#progress").fill("0.05");
  assert.equal(await page.textContent("#step"), "path 1 of 5");
  assert.ok((await pixels(page, TRAVEL)) < whole / 2);
  await page.click("#play");
  await page.waitForFunction(() => !document.getElementById("step").textContent.startsWith("path 1"));
});

test("a folder's report fits a laptop's screen", async () => {
  const report = join(scratch, "report.html");
  spawnSync(binary, ["check", "fixtures", "no-such-file.dxf", "--report", report], { cwd: root });
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, offline: true });
  await page.goto(pathToFileURL(report).href);
  assert.match(await page.locator("tbody tr").first().textContent(), /no-such-file/);
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= window.innerWidth));
});
