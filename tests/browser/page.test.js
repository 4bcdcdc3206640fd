// Drives the web page from file:// with the network off. ARCWISE names the command that it must agree with.

import assert from "node:assert/strict";
import { execFileSync, execSync, spawnSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const root = resolve(import.meta.dirname, "../..");
const binary = process.env.ARCWISE ?? join(root, "target/release/arcwise");
const scratch = mkdtempSync(join(tmpdir(), "arcwise-"));
for (const name of ["bracket.svg", "cam.dxf", "plate.dxf"]) copyFileSync(join(root, "fixtures", name), join(scratch, name));
copyFileSync(join(root, "bindings/web/dist/arcwise.html"), join(scratch, "arcwise.html"));
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? execSync("command -v chromium").toString().trim() });
after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

/** The page must load nothing and throw nothing. */
async function open(context, viewport = { width: 1366, height: 768 }) {
  const page = await browser.newPage({ viewport, offline: true });
  const troubles = [];
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on("request", (request) => /^(file|blob|about):/.test(request.url()) || troubles.push(request.url()));
  context.after(() => assert.deepEqual(troubles, []));
  await page.goto(pathToFileURL(join(scratch, "arcwise.html")).href);
  return page;
}

const settled = (page) => page.waitForFunction(() => document.getElementById("progress").hidden && !document.getElementById("same").hidden);
const choose = (page, ...names) => page.setInputFiles("#files", names.map((name) => join(scratch, name))).then(() => settled(page));
const checked = (name) => JSON.parse(spawnSync(binary, ["check", name, "--json"], { cwd: scratch }).stdout);

async function download(page, name) {
  const [saved] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
  await saved.saveAs(join(scratch, name));
  return saved.suggestedFilename();
}

test("a download is what the command on the page writes", async (context) => {
  const page = await open(context);
  await choose(page, "bracket.svg");
  assert.equal(await page.textContent("#size"), "130 × 70 mm");
  const fine = await page.textContent("#segments");
  await page.fill("#tolerance", "0,2");
  await page.fill("#kerf", "0.5");
  await page.getByLabel("Engrave").selectOption("skip");
  await settled(page);
  assert.notEqual(await page.textContent("#segments"), fine);
  assert.match(await page.frameLocator("#viewer").locator("#verdict").textContent(), /^ready to cut/);
  assert.equal(await download(page, "saved.dxf"), "bracket.arcs.dxf");

  const command = await page.textContent("#command");
  assert.equal(command, "arcwise bracket.svg -o bracket.arcs.dxf -t 0.2 --cut-ready --kerf 0.5 --skip-layers Engrave");
  execFileSync(binary, command.split(" ").slice(1), { cwd: scratch });
  const [own, commands] = ["saved.dxf", "bracket.arcs.dxf"].map(checked);
  assert.deepEqual([own.layers, own.layers.length], [commands.layers, 1]);
  assert.ok(Math.abs(own.size_mm[0] - 130.5) < 0.01);
});

test("many files come as a zip, and a broken one gets the command's error", async (context) => {
  writeFileSync(join(scratch, "broken.dxf"), readFileSync(join(scratch, "plate.dxf"), "utf8").replace(/\n *10\r?\n[^\n]*/g, "\n10\nx"));
  const page = await open(context);
  await choose(page, "broken.dxf", "cam.dxf", "plate.dxf");
  assert.equal(await page.textContent("#error"), String(spawnSync(binary, ["broken.dxf", "--cut-ready"], { cwd: scratch }).stderr).trim());
  await page.getByRole("button", { name: "plate.dxf not ready to cut" }).click();
  assert.match(await page.frameLocator("#viewer").locator("#findings").textContent(), /crossing/);
  await download(page, "all.zip");
  execFileSync("python3", ["-m", "zipfile", "--extract", "all.zip", "all"], { cwd: scratch });
  assert.deepEqual([checked("all/plate.arcs.dxf").contours, checked("all/cam.arcs.dxf").size_mm.length], [5, 2]);
});

test("the sample opens by keyboard on a small screen", async (context) => {
  const page = await open(context, { width: 380, height: 740 });
  for (const key of ["Tab", "Tab", "Enter"]) await page.keyboard.press(key);
  await settled(page);
  assert.equal(await page.textContent("#size"), "130 × 70 mm");
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= window.innerWidth));
  await page.frameLocator("#viewer").getByText(/^(20|50) mm$/).waitFor();
  await page.fill("#tolerance", "0");
  await settled(page);
  assert.match(await page.textContent("#error"), /must be greater than 0/);
  assert.ok(await page.isDisabled("#download"));
});

test("a dropped file replaces one that is still being worked on", async (context) => {
  const page = await open(context);
  const drop = (name, body) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([`<svg xmlns="http://www.w3.org/2000/svg" width="9mm" viewBox="0 0 9 9">${body}</svg>`], name));
    window.dispatchEvent(new DragEvent("drop", { dataTransfer }));
  };
  const waves = `<path fill="none" stroke="red" d="M0 0${"c5 20 20-20 30 0".repeat(200000)}"/>`;
  await page.evaluate(`(${drop})("large.svg", ${JSON.stringify(waves)})`);
  assert.ok(await page.isVisible("#progress"));
  await page.evaluate(`(${drop})("small.svg", '<circle r="4"/><text>A</text>')`);
  await settled(page);
  assert.equal(await page.textContent("#size"), "8 × 8 mm");
  assert.match(await page.frameLocator("#viewer").locator("#summary").textContent(), /1 text/);
});
