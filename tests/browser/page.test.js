// The web page, as its users meet it, in Chromium and in Firefox.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe } from "node:test";
import { SIGN, storiesIn, svg } from "./visitor.js";

const FONT = join(import.meta.dirname, "node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf");
const COASTER = svg(`<circle cx="50" cy="50" r="45" stroke="red"/><circle cx="50" cy="50" r="40" stroke="blue"/><circle cx="50" cy="20" r="3" stroke="red"/>
  <text x="30" y="55" font-size="14" font-family="DejaVu Sans" fill="black">Tea</text>`);

for (const kind of ["chromium", "firefox"]) {
  describe(kind, () => {
    const story = storiesIn(kind);

    story("a sign in inches is asked about, and a hole stays chosen when its size changes", async (visitor) => {
      visitor.write("sign.dxf", SIGN);
      await visitor.choose("sign.dxf");
      assert.deepEqual(await visitor.texts("#verdict, #size"), ["Look before you cut", "24 × 12 mm"]);
      await visitor.clickPicture([9, 0], [24, 12]);
      await visitor.press("#readings button", "inches");
      await visitor.press("#in-in");
      assert.deepEqual(await visitor.texts("#verdict, #size"), ["Ready to cut", "24 × 12 in"]);
      assert.deepEqual((await visitor.texts("#figures b")).slice(0, 3), ["1", "2", "78.3 in"]);
      const saved = await visitor.download("sign.arcs.dxf");
      assert.deepEqual(visitor.jobOf(saved).size_mm, [609.6, 304.8]);
      assert.equal(/8\s+0_marks\s[^]*?AcDbCircle\s+10\s+(\S+)/.exec(visitor.read(saved))[1], "22");

      await visitor.type("#width", "1 1/2 ft\n");
      assert.equal(await visitor.text("#size"), "18 × 9 in");
      await visitor.press("#undo");
      assert.equal(await visitor.text("#size"), "24 × 12 in");
    });

    story("a coaster in three colours gets its text and its roles", async (visitor) => {
      visitor.write("tea.svg", COASTER);
      await visitor.choose("tea.svg");
      assert.equal(await visitor.text("#fonts-wanted"), "Missing font: DejaVu Sans");
      assert.equal(await visitor.text("#verdict"), "Look before you cut");
      await visitor.add(FONT);
      await visitor.press("#roles button", "mark", "Blue");
      assert.deepEqual(await visitor.texts('#roles [aria-pressed="true"]'), ["mark", "mark", "cut"]);
      assert.deepEqual([await visitor.text("#verdict"), await visitor.isInView("#fonts")], ["Ready to cut", false]);
      const job = visitor.jobOf(await visitor.download("tea.arcs.dxf"));
      assert.deepEqual([job.parts, job.contours - job.marks, job.marks], [1, 2, 6]);

      await visitor.clickPicture([3, -30], [90, 90]);
      assert.deepEqual(await visitor.texts('#roles [aria-pressed="mixed"]'), ["cut", "mark"]);
      await visitor.press("#roles button", "skip", "Black");
      assert.equal(visitor.jobOf(await visitor.download("tea.arcs.dxf")).marks, 2);
    });

    story("findings come worst first, and a fix can be undone", async (visitor) => {
      await visitor.choose("plate.dxf");
      const first = () => visitor.texts("#verdict, #findings li:first-child b");
      assert.deepEqual(await first(), ["Not ready to cut", "Cuts cross each other"]);
      await visitor.press("#findings .fix", "Merge");
      assert.notEqual((await first())[1], "Cuts cross each other");
      await visitor.press("#undo");
      assert.deepEqual(await first(), ["Not ready to cut", "Cuts cross each other"]);
    });

    story("agreeing with a guess settles it", async (visitor) => {
      await visitor.press("#try");
      assert.equal(await visitor.text("#verdict"), "Look before you cut");
      await visitor.press("#findings .fix", "Keep it marked");
      assert.deepEqual(await visitor.texts("#verdict, #decisions li"), ["Ready to cut", "Blue is only marked×"]);
    });

    story("the picture stays while a number is half typed, and settings are remembered", async (visitor) => {
      await visitor.choose("bracket.svg");
      for (const half of ["", "0", "0.", "0.0"]) {
        await visitor.type("#tolerance", half);
        assert.ok((await visitor.inked()) > 10000 && (await visitor.isDisabled("#download")), half);
      }
      await visitor.type("#tolerance", "0.05");
      await visitor.type("#kerf", "0,2");
      assert.deepEqual([await visitor.text("#verdict"), await visitor.isDisabled("#download")], ["Ready to cut", false]);
      await visitor.page.reload();
      await visitor.choose("bracket.svg");
      assert.equal(await visitor.text("#command"), "arcwise bracket.svg -o bracket.arcs.dxf --cut-ready --tolerance 0.05 --kerf 0.2");
    });

    story("an error is followed by a good file", async (visitor) => {
      visitor.write("broken.dxf", SIGN.replace("\n22\n", "\nx\n"));
      await visitor.choose("broken.dxf");
      assert.match((await visitor.texts("#verdict, #why")).join(), /^Cannot be converted,broken.dxf: Line \d+: CIRCLE/);
      assert.ok(await visitor.isDisabled("#download"));
      await visitor.press("#rescue button");
      assert.equal(await visitor.text("#size"), "24 × 12 mm");
      visitor.write("photo.svg", "\x89PNG");
      await visitor.choose("photo.svg");
      assert.equal(await visitor.inked(), 0);
      await visitor.choose("kit.dxf");
      assert.ok((await visitor.text("#verdict")) === "Ready to cut" && (await visitor.inked()) > 10000);
    });

    story("the command gives the same bytes for odd names, which stay text", async (visitor) => {
      const name = `-it's <b>"$x" & 図.svg`;
      const layers = ["a, b*", "&lt;img src=x onerror=alert(1)&gt; 50%2C $HOME! \\", "a; b*"].map(
        (label, index) => `<g inkscape:groupmode="layer" inkscape:label="${label}"><circle cx="50" cy="50" r="${45 - 9 * index}" stroke="red"/></g>`,
      );
      visitor.write(name, svg(layers.join("")));
      await visitor.choose(name);
      await visitor.press("#roles button", "mark", "<img");
      await visitor.press("#roles button", "skip", "a, b*");
      assert.deepEqual((await visitor.texts('#roles [aria-pressed="true"]')).sort(), ["cut", "mark", "skip"]);
      assert.equal(await visitor.page.$("#desk img, #why b"), null);
      const command = await visitor.text("#command");
      assert.equal(visitor.shell(command).status, 0);
      // Each browser has its own way with such a name.
      const saved = await visitor.download("arcs.dxf");
      assert.equal(visitor.read(saved), visitor.read(name.replace(".svg", ".arcs.dxf")));
    });

    story("many files keep the settings in view, and come as a ZIP with their report", async (visitor) => {
      const copies = Array.from({ length: 20 }, (_, index) => `kit ${index}.dxf`);
      for (const name of copies) visitor.write(name, visitor.read("kit.dxf"));
      visitor.write("plate.svg", "broken");
      await visitor.choose(...copies, "plate.dxf", "plate.svg");
      await visitor.press("#roles button", "skip", "BEND");
      await visitor.press("#share");
      assert.deepEqual((await visitor.texts("#list small")).slice(0, 3), ["Cannot be converted", "Not ready to cut", "Ready to cut"]);
      await visitor.press("#list button", "plate.dxf");
      for (const part of ["#kerf", "#verdict", "#size"]) assert.ok(await visitor.isInView(part), part);
      visitor.shell(`python3 -m zipfile --extract ${await visitor.download("arcs.zip")} all`);
      assert.equal(readdirSync(join(visitor.folder, "all")).length, 22);
      assert.equal(visitor.jobOf("all/kit 19.arcs.dxf").marks, 0);
      assert.match(visitor.read("all/report.html"), /1 failed.*1 not ready to cut.*20 ready to cut/);
    });

    story("a dropped folder gives its drawings", async (visitor) => {
      // No test can drag from the desktop, so the event is given entries as a browser makes them.
      await visitor.page.evaluate((sign) => {
        const file = (fullPath) => ({ isFile: true, fullPath, file: (take) => take(new File([sign], fullPath.split("/").at(-1))) });
        const folder = (...batches) => ({ isDirectory: true, createReader: () => ({ readEntries: (take) => take(batches.shift() ?? []) }) });
        const entry = folder([file("/day/b.dxf"), file("/day/notes.doc")], [folder([file("/day/old/a.DXF"), file("/day/old/a.arcs.dxf")])]);
        const dataTransfer = { items: [{ webkitGetAsEntry: () => entry, getAsFile: () => null }] };
        dispatchEvent(Object.assign(new Event("drop"), { dataTransfer }));
      }, SIGN);
      await visitor.settled();
      assert.deepEqual(await visitor.texts("#list span"), ["day/b.dxf", "day/old/a.DXF"]);
      assert.match(await visitor.text("#notice"), /Passed over 2 files/);
    });

    story("parts, restored arcs and G-code are there when they are wanted", async (visitor) => {
      await visitor.choose("kit.dxf");
      assert.deepEqual([await visitor.isInView("#feed"), await visitor.page.$eval("#split", (box) => box.checkVisibility())], [false, false]);
      await visitor.page.select("#format", "gcode");
      await visitor.type("#feed", "600");
      assert.match(await visitor.text("#why"), /needs the power/);
      await visitor.type("#power", "800");
      const program = visitor.read(await visitor.download("kit.arcs.nc"));
      visitor.shell(await visitor.text("#command"));
      assert.ok(program.includes("S800") && program === visitor.read("kit.arcs.nc"));
      await visitor.choose("plate.dxf");
      assert.ok((await visitor.isDisabled("#download")) && (await visitor.inked()) > 10000);

      await visitor.page.select("#format", "svg");
      await visitor.choose("faceted-link.dxf");
      for (const control of ["#more summary", "#split", "#restore"]) await visitor.press(control);
      visitor.shell(`python3 -m zipfile --extract ${await visitor.download("faceted-link.arcs.zip")} .`);
      assert.match(visitor.read("faceted-link.arcs/faceted-link-01-x1.svg"), /<circle/);
    });

    story("a DWG is read", async (visitor) => {
      await visitor.choose("cam.dwg");
      assert.deepEqual(visitor.jobOf(await visitor.download("cam.arcs.dxf")).part_list, visitor.jobOf("cam.dwg").part_list);
    });

    story("the keyboard alone opens the sample, changes a role and undoes that", async (visitor) => {
      const { keyboard } = visitor.page;
      const focused = () => visitor.page.evaluate(() => document.activeElement.id || document.activeElement.textContent);
      const tabTo = async (wanted) => {
        for (let tabs = 0; (await focused()) !== wanted; tabs++) await (tabs < 60 ? keyboard.press("Tab") : assert.fail(wanted));
      };
      const enter = () => keyboard.press("Enter").then(visitor.settled);
      await tabTo("try");
      await enter();
      const pierces = () => visitor.text("#figures li:nth-child(2)");
      await tabTo("picture");
      for (let step = 0; step < 2; step++) await keyboard.press("ArrowRight");
      assert.match(await visitor.text("#tip"), /This outline is cut/);
      await enter();
      assert.equal(await pierces(), "1 pierce");
      await tabTo("undo");
      await enter();
      assert.equal(await pierces(), "2 pierces");
      await tabTo("skip");
      await enter();
      assert.deepEqual([await focused(), await visitor.texts("#decisions li")], ["skip", ["Black is left out×"]]);
    });

    story("on a phone, nothing is wider than the screen and the verdict stays in view", async (visitor) => {
      visitor.write("sign.dxf", SIGN);
      const fits = () => visitor.page.evaluate(() => document.documentElement.scrollWidth <= innerWidth);
      assert.ok(await fits());
      await visitor.choose("sign.dxf");
      await visitor.press("#findings .fix", "inches");
      await visitor.press("#more summary");
      assert.ok((await fits()) && (await visitor.page.evaluate(() => scrollY)) > 0);
      assert.ok((await visitor.isInView("#verdict")) && (await visitor.isInView("#download")));
      assert.equal(await visitor.text("#size"), "609.6 × 304.8 mm");
      await visitor.press("#more summary");
    }, { width: 380, height: 740 });

    story("a new file is shown before one that is still being worked on", async (visitor) => {
      visitor.write("large.svg", svg(`<path stroke="red" d="M0 0${"c5 20 20-20 30 0".repeat(200000)}"/>`));
      await (await visitor.page.$("#file-input")).uploadFile(join(visitor.folder, "large.svg"));
      await visitor.page.waitForSelector("#progress:not([hidden])");
      await (await visitor.page.$("#file-input")).uploadFile(join(visitor.folder, "bracket.svg"));
      await visitor.page.waitForFunction(() => document.getElementById("size").textContent === "130 × 70 mm");
    });
  });
}
