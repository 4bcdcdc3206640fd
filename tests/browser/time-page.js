// For the benchmark: at each line of input, converts the drawings that it was started with in a new web page, and
// prints the seconds from choosing them until the last is ready to download.

import { execSync } from "node:child_process";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

const requests = createInterface({ input: process.stdin })[Symbol.asyncIterator]();
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? execSync("command -v chromium").toString().trim() });
while (!(await requests.next()).done) {
  const page = await browser.newPage({ offline: true });
  await page.goto(new URL("../../bindings/web/dist/arcwise.html", import.meta.url).href);
  await page.evaluate(() => {
    let started = 0;
    addEventListener("change", () => (started = performance.now()), { capture: true });
    const download = document.getElementById("download");
    window.seconds = new Promise((resolve) => {
      new MutationObserver(() => download.disabled || resolve((performance.now() - started) / 1000)).observe(download, { attributes: true });
    });
  });
  await page.setInputFiles("#file-input", process.argv.slice(2));
  const seconds = await page.evaluate(() => window.seconds);
  if ((await page.textContent("#list")).includes("Cannot be converted")) throw new Error("the page failed on a drawing");
  await page.close();
  console.log(seconds);
}
await browser.close();
