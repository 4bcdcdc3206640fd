// Someone at the web page, in a real browser, from file://. ARCWISE names the command that the page must agree with.

import assert from "node:assert/strict";
import { execSync, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { after, before, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";

const root = resolve(import.meta.dirname, "../..");
const binary = process.env.ARCWISE ?? join(root, "target/release/arcwise");
const pagePath = process.env.ARCWISE_PAGE ?? join(root, "bindings/web/dist/arcwise.html");
/** Only keeps a failure from hanging. */
const PATIENCE_MS = 120000;
const found = (...names) => execSync(names.map((name) => `command -v ${name}`).join(" || ")).toString().trim();

/** `kind` is "chromium" or "firefox". The variables CHROMIUM and FIREFOX name other programs. */
export async function startBrowser(kind) {
  const downloads = mkdtempSync(join(tmpdir(), "arcwise-downloads-"));
  const chromium = () => ({
    executablePath: process.env.CHROMIUM ?? found("chromium"),
    args: ["--disable-background-networking", "--disable-component-update", ...(process.getuid?.() === 0 ? ["--no-sandbox"] : [])],
    downloadBehavior: { policy: "allow", downloadPath: downloads },
  });
  const firefox = () => ({
    browser: "firefox",
    executablePath: process.env.FIREFOX ?? found("firefox-esr", "firefox"),
    extraPrefsFirefox: { "browser.download.folderList": 2, "browser.download.dir": downloads, "browser.download.alwaysOpenPanel": false },
  });
  const browser = await puppeteer.launch(kind === "firefox" ? firefox() : chromium());
  return { browser, downloads, close: () => browser.close().then(() => rmSync(downloads, { recursive: true })) };
}

export const dxf = (entities) => `0 SECTION 2 ENTITIES ${entities} 0 ENDSEC 0 EOF`.split(" ").join("\n");
export const svg = (body) =>
  `<svg xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" width="100mm" height="100mm" viewBox="0 0 100 100" fill="none" stroke-width=".1">${body}</svg>`;
/** 24 by 12, with two holes, and no unit. */
export const SIGN = dxf("0 LWPOLYLINE 8 0 90 4 70 1 10 0 20 0 10 24 20 0 10 24 20 12 10 0 20 12 0 CIRCLE 8 0 10 2 20 6 40 1 0 CIRCLE 8 0 10 22 20 6 40 1");

/** Within a suite, gives the function that makes a test of one visit in this browser. */
export function storiesIn(kind) {
  let running;
  before(async () => (running = await startBrowser(kind)));
  after(() => running.close());
  return (name, tell, viewport) =>
    test(name, async () => {
      const visitor = await Visitor.arrive(running, viewport);
      try {
        await tell(visitor);
        assert.deepEqual(visitor.troubles, []);
        assert.doesNotMatch((await visitor.page.$eval("#desk", (desk) => desk.innerText)).replace(/^arcwise .*/m, ""), /(^|\s)--[a-z]|feature|build/);
      } finally {
        await visitor.leave();
      }
    });
}

export class Visitor {
  /** What the page has thrown, or tried to load. */
  troubles = [];
  folder = mkdtempSync(join(tmpdir(), "arcwise-"));

  static async arrive({ browser, downloads }, viewport = { width: 1366, height: 768 }) {
    const visitor = Object.assign(new Visitor(), { page: await browser.newPage(), downloads });
    const { page, troubles, folder } = visitor;
    cpSync(join(root, "fixtures"), folder, { recursive: true });
    page.setDefaultTimeout(PATIENCE_MS);
    page.on("pageerror", (error) => troubles.push(error.message));
    page.on("request", (request) => /^(file|blob|about):/.test(request.url()) || troubles.push(request.url()));
    await page.setViewport(viewport);
    await page.goto(pathToFileURL(pagePath).href);
    return visitor;
  }

  async leave() {
    await this.page.evaluate(() => localStorage.clear());
    await this.page.close();
    rmSync(this.folder, { recursive: true });
  }

  write(name, content) {
    mkdirSync(dirname(join(this.folder, name)), { recursive: true });
    writeFileSync(join(this.folder, name), content);
  }

  read = (name) => readFileSync(resolve(this.folder, name), "latin1");
  text = (selector) => this.page.$eval(selector, (element) => element.textContent);
  texts = (selector) => this.page.$$eval(selector, (elements) => elements.map((element) => element.textContent));
  isDisabled = (selector) => this.page.$eval(selector, (element) => element.disabled);
  settled = () => this.page.waitForSelector('body[aria-busy="false"]');

  /** Whether it can be seen without scrolling. */
  isInView = (selector) =>
    this.page.$eval(selector, (element) => {
      const { top, left, bottom, right, height } = element.getBoundingClientRect();
      return height > 0 && top >= 0 && left >= 0 && bottom <= innerHeight && right <= innerWidth;
    });

  /** In place of the drawings that are open. */
  async choose(...names) {
    await this.page.$eval("#close-all", (button) => button.click());
    await this.add(...names);
  }

  async add(...names) {
    await this.page.evaluate(() => document.body.removeAttribute("aria-busy"));
    await (await this.page.$("#file-input")).uploadFile(...names.map((name) => resolve(this.folder, name)));
    await this.settled();
  }

  /** Clicks the first visible element that has this text, in one that has the text `within`. */
  async press(selector, text = "", within = "") {
    const isIt = (element, text, within) =>
      element.checkVisibility() && element.textContent.includes(text) && (element.closest("li") ?? element).textContent.includes(within);
    for (const candidate of await this.page.$$(selector)) {
      if (await candidate.evaluate(isIt, text, within)) return candidate.click().then(this.settled);
    }
    throw new Error(`there is no ${selector} with "${text}" in "${within}"`);
  }

  /** Replaces what a field holds. */
  async type(selector, text) {
    await this.page.$eval(selector, (field) => (field.focus(), field.select()));
    await (text ? this.page.keyboard.type(text) : this.page.keyboard.press("Backspace"));
    await this.settled();
  }

  /** Clicks the picture so many mm right of and below its middle. `size` is that of all that it shows. */
  async clickPicture(place, size) {
    await this.page.mouse.click(...(await this.onScreen(place, size)));
    await this.settled();
  }

  async onScreen([right, down], size) {
    const { x, y, width, height } = await (await this.page.$("#picture")).boundingBox();
    const zoom = Math.min((width - 88) / size[0], (height - 88) / size[1]);
    return [x + width / 2 + right * zoom, y + height / 2 + down * zoom];
  }

  /** How many of the picture's pixels are drawn. */
  inked = () =>
    this.page.$eval("#picture", async (canvas) => {
      await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
      return canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.filter((value, index) => index % 4 === 3 && value > 0).length;
    });

  /** Downloads a file whose name has to end like this, and keeps it in the folder. Returns its path there. */
  async download(ending, button = "#download") {
    await this.page.click(button);
    for (const started = Date.now(); Date.now() - started < PATIENCE_MS; await sleep(50)) {
      const [name, ...unfinished] = readdirSync(this.downloads);
      const path = join(this.downloads, name ?? "");
      if (!name?.endsWith(ending) || unfinished.length > 0 || statSync(path).size === 0) continue;
      this.write(`saved/${ending}`, readFileSync(path));
      rmSync(path);
      return `saved/${ending}`;
    }
    throw new Error(`${ending} was not downloaded`);
  }

  /** Runs a line in a shell, in which `arcwise` is the command. */
  shell = (line) => spawnSync("sh", ["-c", line], { cwd: this.folder, encoding: "utf8", env: { ...process.env, PATH: `${dirname(binary)}:${process.env.PATH}` } });
  /** The command's report of a file, as a job. */
  jobOf = (name) => JSON.parse(this.shell(`arcwise '${name}' -o job.dxf --cut-ready --json`).stdout);
}
