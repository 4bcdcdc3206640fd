// Drives the page of --report in headless Chromium. ARCWISE names the binary, and CHROMIUM the browser.

import assert from "node:assert/strict";
import { execSync, spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const root = resolve(import.meta.dirname, "../..");
const binary = process.env.ARCWISE ?? join(root, "target/release/arcwise");

test("a report sorts, filters, adds up and opens previews", async (context) => {
  const scratch = mkdtempSync(join(tmpdir(), "arcwise-"));
  for (const name of ["bracket.svg", "kit.dxf", "plate.dxf", "lobe.csv"]) cpSync(join(root, "fixtures", name), join(scratch, "in", name));
  writeFileSync(join(scratch, "in/<b>broken.dxf"), "no drawing");
  spawnSync(binary, ["in", "--cut-ready", "--report", "report.html"], { cwd: scratch });
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? execSync("command -v chromium").toString().trim() });
  context.after(() => browser.close().then(() => rmSync(scratch, { recursive: true })));
  const page = await browser.newPage({ offline: true });
  await page.goto(pathToFileURL(join(scratch, "report.html")).href);
  const names = async () => (await page.locator("tr:not([hidden]) .name").allTextContents()).map((name) => name.slice(3));

  assert.deepEqual(await names(), ["<b>broken.dxf", "plate.dxf", "bracket.svg", "kit.dxf"]);
  assert.match(await page.textContent("ul"), /1 CSV file/);
  for (let click = 0; click < 2; click++) await page.getByRole("button", { name: "Parts" }).click();
  assert.deepEqual([(await names())[0], (await names())[3]], ["kit.dxf", "<b>broken.dxf"]);
  await page.getByRole("button", { name: "2 ready to cut" }).click();
  assert.deepEqual([await names(), await page.textContent("#totals td:nth-child(5)")], [["kit.dxf", "bracket.svg"], "5"]);

  for (const [row, name] of ["kit.dxf", "bracket.svg"].entries()) {
    await page.getByRole("button", { name: "Preview" }).nth(row).click();
    assert.equal(await page.frameLocator("iframe").locator("h1").textContent(), name);
    await page.getByRole("button", { name: "Close" }).click();
  }
});
