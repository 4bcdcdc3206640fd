// On the web page, a click changes only what was clicked, and no finding is a dead end.

import assert from "node:assert/strict";
import { join } from "node:path";
import { describe } from "node:test";
import { SIGN, dxf, storiesIn, svg } from "./visitor.js";

const red = (body) => svg(`<g stroke="red">${body}</g>`);
const SQUARES = red('<rect width="40" height="40"/><rect x="60" width="40" height="40"/>');
const PLATE = '<rect x="5" y="5" width="90" height="90" rx="9"/>';

/** A PDF with one square on each page, of these sides in points. */
function pdf(sides) {
  const page = (side, index) => {
    const content = `10 10 ${side} ${side} re S`;
    return [`<< /Type /Page /Parent 2 0 R /MediaBox [0 0 400 400] /Contents ${4 + 2 * index} 0 R >>`, `<< /Length ${content.length} >>\nstream\n${content}\nendstream`];
  };
  const kids = sides.map((_, index) => `${3 + 2 * index} 0 R`).join(" ");
  const objects = ["<< /Type /Catalog /Pages 2 0 R >>", `<< /Type /Pages /Kids [${kids}] /Count ${sides.length} >>`, ...sides.flatMap(page)];
  let text = "%PDF-1.4\n";
  const starts = objects.map((object, index) => [text.length, (text += `${index + 1} 0 obj\n${object}\nendobj\n`)][0]);
  const table = starts.map((start) => `${String(start).padStart(10, "0")} 00000 n \n`).join("");
  return `${text}xref\n0 ${objects.length + 1}\n0000000000 65535 f \n${table}trailer\n<< /Size ${objects.length + 1} /Root 1 0 R >>\nstartxref\n${text.length}\n%%EOF\n`;
}

describe("the arcs", () => {
  const story = storiesIn("chromium");

  story("are counted, have their radius, and follow the tolerance", async (visitor) => {
    await visitor.press("#purposes button", "Convert");
    await visitor.choose("bracket.svg");
    const arcs = async () => Number(/curves became (\d+) arcs/.exec(await visitor.text("#became"))[1]);
    const fine = await arcs();
    await visitor.type("#tolerance", "0.2");
    assert.ok((await arcs()) < fine);
    visitor.write("disc.svg", red('<circle cx="50" cy="50" r="40"/>'));
    await visitor.choose("disc.svg");
    await visitor.page.mouse.move(...(await visitor.onScreen([40, 0], [80, 80])));
    assert.equal(await visitor.text("#tip"), "A circle of radius 40 mm, diameter 80 mm");
  });

  story("are converted without losing text, also when a unit is stated", async (visitor) => {
    visitor.write("sign.dxf", SIGN.replace("0\nENDSEC", "0\nTEXT\n8\n0\n10\n9\n20\n5\n40\n1\n1\nHELLO\n0\nENDSEC"));
    await visitor.choose("sign.dxf");
    await visitor.press("#aim button", "Convert");
    await visitor.press("#readings button", "inches");
    assert.equal(await visitor.text("#verdict"), "Converted");
    const saved = await visitor.download("sign.arcs.dxf");
    assert.match(visitor.read(saved), /HELLO/);
    assert.deepEqual(visitor.jobOf(saved).size_mm, [609.6, 304.8]);
  });

  story("get bridges from a finding, and tabs from the settings", async (visitor) => {
    await visitor.choose("sign.svg");
    await visitor.press("#findings .fix", "bridges");
    await visitor.press("#more summary");
    await visitor.type("#tabs", "1\n");
    assert.equal(await visitor.text("#verdict"), "Ready to cut");
    assert.match(await visitor.text("#figures"), /^1 part.*2 tabs\d bridges/);
  });

  story("rest on assumptions that one click confirms or turns round", async (visitor) => {
    visitor.write("slit.svg", red(`${PLATE}<path d="M30 50h40"/>`));
    await visitor.choose("slit.svg");
    assert.deepEqual(await visitor.texts("#assumptions span"), ["The open paths go through"]);
    await visitor.press("#assumptions button", "No");
    assert.deepEqual([await visitor.texts("#assumptions span"), await visitor.text("#figures li:nth-child(2)")], [[], "1 pierce"]);
    await visitor.press("#undo");
    await visitor.press("#assumptions button", "Yes");
    assert.deepEqual([await visitor.texts("#assumptions span"), await visitor.text("#figures li:nth-child(2)")], [[], "2 pierces"]);
  });
});

describe("nothing is wrong under a green verdict", () => {
  const story = storiesIn("chromium");

  story("skipping the sample's outline leaves its engraving a mark", async (visitor) => {
    await visitor.press("#try");
    for (let click = 0; click < 2; click++) await visitor.clickPicture([0, 50], [100, 100]);
    assert.deepEqual(await visitor.texts("#roles small"), ["2 outlines", "5 outlines", "1 cut, 1 left out"]);
    assert.equal(visitor.jobOf(await visitor.download("coaster.arcs.dxf")).marks, 7);
  });

  story("skipping one of two squares leaves the other its size", async (visitor) => {
    visitor.write("two.svg", SQUARES);
    await visitor.choose("two.svg");
    await visitor.type("#width", "200\n");
    for (let click = 0; click < 2; click++) await visitor.clickPicture([100, 0], [200, 80]);
    assert.equal(await visitor.text("#size"), "80 × 80 mm");
  });

  story("a width with a comma that may mean two things is refused", async (visitor) => {
    await visitor.choose("bracket.svg");
    await visitor.type("#width", "1,200");
    await visitor.press("#size");
    assert.match(await visitor.text("#why"), /comma may mark thousands/);
    assert.ok(await visitor.isDisabled("#download"));
  });

  story("the verdict of many files is that of the worst", async (visitor) => {
    await visitor.choose("bracket.svg", "kit.dxf", "plate.dxf");
    assert.deepEqual(await visitor.texts("#verdict, #download"), ["Not ready to cut: 1 of 3 drawings", "Download 3 as ZIP"]);
  });

  story("inches give a program in inches, with speeds as the command takes them", async (visitor) => {
    await visitor.choose("bracket.svg");
    await visitor.press("#in-in");
    await visitor.page.select("#format", "gcode");
    await visitor.type("#feed", "20 mm/s");
    await visitor.type("#power", "800");
    assert.match(await visitor.text("#command"), /--feed 1200 /);
    await visitor.type("#feed", "100ipm");
    assert.equal(await visitor.text("#download"), "Download G-code in inches");
    assert.match(visitor.read(await visitor.download("bracket.arcs.nc")), /G20[^]*F100\b/);
  });

  story("marks that were confirmed are not left out of a program without a question", async (visitor) => {
    await visitor.press("#try");
    await visitor.press("#findings .fix", "Keep it marked");
    await visitor.page.select("#format", "gcode");
    await visitor.type("#feed", "600");
    await visitor.type("#power", "800");
    assert.ok(/Should the marks/.test(await visitor.text("#why")) && (await visitor.isDisabled("#download")));
    await visitor.press("#rescue button", "without");
    assert.deepEqual([await visitor.text("#verdict"), await visitor.isDisabled("#download")], ["Ready to cut", false]);
  });

  story("a PDF of two pages offers both", async (visitor) => {
    visitor.write("two.pdf", pdf([144, 288]));
    await visitor.choose("two.pdf");
    assert.deepEqual(await visitor.texts("#size, #page option"), ["50.8 × 50.8 mm", "1 of 2", "2 of 2"]);
    await visitor.page.select("#page", "2");
    await visitor.settled();
    assert.equal(await visitor.text("#size"), "101.6 × 101.6 mm");
  });

  story("mirroring holds for one drawing", async (visitor) => {
    await visitor.choose("bracket.svg");
    for (const control of ["#more summary", "#mirror"]) await visitor.press(control);
    assert.match(await visitor.text("#command"), /--mirror/);
    await visitor.add("kit.dxf");
    assert.doesNotMatch(await visitor.text("#command"), /--mirror/);
    await visitor.page.reload();
    await visitor.choose("bracket.svg");
    assert.doesNotMatch(await visitor.text("#command"), /--mirror/);
  });

  story("a coarse tolerance keeps the holes", async (visitor) => {
    await visitor.choose("bracket.svg");
    const holes = async () => visitor.jobOf(await visitor.download("bracket.arcs.dxf")).part_list.map(({ holes }) => holes);
    const fine = await holes();
    await visitor.type("#tolerance", "50");
    assert.deepEqual(await holes(), fine);
  });
});

describe("there is no dead end", () => {
  const story = storiesIn("chromium");

  story("a further file is added or replaces its namesake, and one can be found, saved and removed", async (visitor) => {
    visitor.write("two.svg", SQUARES);
    await visitor.choose("two.svg");
    await visitor.type("#width", "200\n");
    await visitor.add("plate.dxf", "kit.dxf");
    visitor.write("two.svg", red('<rect width="30" height="40"/>'));
    await visitor.add("two.svg");
    assert.deepEqual(await visitor.texts("#list span"), ["plate.dxf", "two.svg", "kit.dxf"]);
    assert.equal(await visitor.text("#size"), "60 × 80 mm");
    await visitor.type("#filter", "kit");
    assert.equal(visitor.jobOf(await visitor.download("kit.arcs.dxf", "#list li:not([hidden]) .save")).parts, 4);
    await visitor.press("#list .close");
    await visitor.type("#filter", "");
    assert.deepEqual(await visitor.texts("#list span"), ["plate.dxf", "two.svg"]);
    assert.ok(await visitor.page.$eval("#list canvas", (canvas) => canvas.getContext("2d").getImageData(0, 0, 88, 88).data.some(Boolean)));
  });

  story("a gap can be closed for good, or accepted as a tab", async (visitor) => {
    visitor.write("ear.svg", red('<rect x="5" y="5" width="50" height="50"/><path d="M55.6 15h20v30h-20"/>'));
    await visitor.choose("ear.svg");
    await visitor.press("#findings .fix", "Close gaps");
    assert.equal(await visitor.text("#verdict"), "Ready to cut");
    await visitor.press("#undo");
    await visitor.press("#findings .warning .fix", "That is meant");
    assert.equal(await visitor.text("#verdict"), "Ready to cut");
  });

  story("a truncated file is offered no rescue that would fail", async (visitor) => {
    visitor.write("short.dxf", dxf("0 CIRCLE 8 0 10 5 20 5 40 4").slice(0, -20));
    await visitor.choose("short.dxf");
    assert.deepEqual([await visitor.text("#verdict"), await visitor.texts("#rescue button")], ["Cannot be converted", []]);
  });

  story("a large file says that it is being worked on, and can be cancelled", async (visitor) => {
    visitor.write("large.svg", svg(`<path stroke="red" d="M0 0${"c5 20 20-20 30 0".repeat(400000)}"/>`));
    await (await visitor.page.$("#file-input")).uploadFile(join(visitor.folder, "large.svg"));
    await visitor.page.waitForSelector("#cancel", { visible: true });
    assert.match(await visitor.text("#in-work"), /^Working on large.svg/);
    await visitor.press("#cancel");
    assert.deepEqual(await visitor.texts("#why, #rescue button"), ["large.svg: You have stopped it.", "Try again"]);
  });

  story("a file that is saved again on disk goes on as it was dropped", async (visitor) => {
    visitor.write("two.svg", SQUARES);
    await visitor.choose("two.svg");
    visitor.write("two.svg", "something else");
    await visitor.type("#kerf", "0.2");
    assert.equal(await visitor.text("#verdict"), "Ready to cut");
  });

  story("a later role takes the place of the chip that it contradicts, and all roles can be shared", async (visitor) => {
    visitor.write("other.svg", visitor.read("coaster.svg"));
    await visitor.choose("coaster.svg", "other.svg");
    await visitor.press("#assumptions button", "Yes", "fills");
    await visitor.press("#roles button", "skip", "Black");
    await visitor.press("#findings .fix", "Keep it marked");
    assert.deepEqual(await visitor.texts("#decisions li"), ["Black is left out×", "Blue is only marked×"]);
    await visitor.press("#share");
    await visitor.press("#list .show", "other.svg");
    assert.deepEqual([await visitor.texts('#roles [aria-pressed="true"]'), await visitor.text("#verdict")], [["skip", "mark", "cut"], "Ready to cut: 2 of 2 drawings"]);
    visitor.shell(`python3 -m zipfile --extract ${await visitor.download("arcs.zip")} all`);
    assert.doesNotMatch(visitor.read("all/report.html").split("<tbody>")[1], /\s--[a-z]/);
  });

  story("on a phone, every control is large enough for a finger and no text is cut off", async (visitor) => {
    await visitor.choose("coaster.svg", "plate.dxf");
    await visitor.press("#more summary");
    const faults = await visitor.page.evaluate(() => {
      const seen = (selector) => [...document.querySelectorAll(selector)].filter((own) => own.checkVisibility());
      const isSmall = (own) => Math.min(own.offsetWidth, own.offsetHeight) < 44;
      const isCutOff = (own) => own.scrollHeight > own.clientHeight + 1 || own.getBoundingClientRect().right > innerWidth;
      return [...seen("button, select, summary, .field").filter(isSmall), ...seen("#banner > div, #assumptions, #findings p").filter(isCutOff)].map((own) => own.textContent);
    });
    assert.deepEqual(faults, []);
  }, { width: 390, height: 800 });
});
