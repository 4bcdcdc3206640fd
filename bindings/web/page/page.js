// Holds the drawings, keeps their jobs up to date, and connects the controls.

import { commandFor } from "./command.js";
import { byId, counted } from "./dom.js";
import { download } from "./download.js";
import { drawingsOf } from "./drawing.js";
import { droppedFiles, sorted } from "./dropping.js";
import { Engine, embedded } from "./engine.js";
import { pinsOf, showDecisions, showFindings } from "./findings.js";
import { nextRoleAt } from "./outlines.js";
import { picture } from "./picture.js";
import { listenToPicture } from "./pointing.js";
import { shareRoles, showRoles } from "./roles.js";
import { loadSettings, missingSetting, outputExtension, readField, settings, showLengthsIn, splits } from "./settings.js";
import { readWidth, showSize } from "./size.js";
import { showFigures, showList, showVerdict } from "./verdict.js";

/** How long typing has to rest before the work starts, and how long a notice stays, in ms. */
const REST_MS = 250;
const NOTICE_MS = 7000;

const converter = new Engine();
const fontReader = new Engine();
/** @type {import("./drawing.js").Drawing[]} */
let drawings = [];
/** @type {import("./drawing.js").Drawing | undefined} */
let shown;
/** @type {File[]} */
const fonts = [];
let restTimer = 0;
let noticeTimer = 0;

/** @param {import("./drawing.js").Drawing} drawing */
const requestFor = ({ path, output, flags }) => ({ kind: "convert", name: path, output, flags, wantsRow: drawings.length > 1 });
/** All that an answer depends on. @param {import("./drawing.js").Drawing} drawing */
const questionOf = (drawing) => JSON.stringify([requestFor(drawing), fonts.length]);
/** @param {import("./drawing.js").Drawing} drawing */
const isStale = (drawing) => drawing.answered !== questionOf(drawing);

/** Works until no drawing is stale, the one that is shown first. A later call takes over, as its request drops this one's. */
async function update() {
  clearTimeout(restTimer);
  converter.abandon();
  showAll();
  for (let next; (next = [...(shown ? [shown] : []), ...drawings].find(isStale)); ) {
    const question = questionOf(next);
    next.take(question, await converter.ask(requestFor(next), next.file, fonts));
    if (next === shown) showAll();
    else showProgress();
  }
}

function showProgress() {
  if (!shown) return;
  const stale = drawings.filter(isStale).length;
  const written = drawings.filter(({ answer }) => answer?.files?.length).length;
  document.body.setAttribute("aria-busy", String(stale > 0));
  byId("progress").hidden = stale === 0;
  if (stale < drawings.length) byId("progress").value = String(1 - stale / drawings.length);
  else byId("progress").removeAttribute("value");
  byId("download").disabled = stale > 0 || written === 0 || missingSetting() !== "";
  const format = settings.format === "gcode" ? "G-code" : outputExtension().toUpperCase();
  byId("download").textContent = drawings.length > 1 ? `Download ${written} as ZIP` : `Download ${splits() ? "parts" : format}`;
  showList(drawings, shown, show);
}

function showAll() {
  if (!shown) return;
  const { job } = shown;
  byId("welcome").hidden = true;
  byId("desk").hidden = byId("open-more").hidden = false;
  byId("desk").classList.toggle("empty", !job);
  byId("desk").classList.toggle("outdated", Boolean(shown.answer) && !shown.answer?.view);
  byId("command").textContent = commandFor(shown);
  byId("command-fonts").hidden = fonts.length === 0;
  byId("share").hidden = drawings.length < 2 || !shown.decisions.some(({ topic }) => topic.startsWith("role"));
  showSize(shown, update);
  showRoles(shown, update);
  showFindings(shown, update);
  showDecisions(shown, update);
  showFigures(job?.report);
  showVerdict(shown, missingSetting(), update);
  showProgress();
  picture.show(job?.view, job ? pinsOf(job) : []);
}

/** @param {import("./drawing.js").Drawing} drawing */
function show(drawing) {
  shown = drawing;
  picture.fit();
  update();
}

/** @param {string} text */
function notify(text) {
  byId("notice").textContent = text;
  clearTimeout(noticeTimer);
  noticeTimer = window.setTimeout(() => (byId("notice").textContent = ""), NOTICE_MS);
}

/** @param {import("./dropping.js").Dropped[]} files */
async function open(files) {
  const found = sorted(files);
  const notices = found.others > 0 ? [`Passed over ${counted(found.others, "file")}: no drawings, or results of arcwise.`] : [];
  for (const { file } of found.fonts) {
    const { families = [] } = await fontReader.ask({ kind: "font" }, file);
    if (families.length > 0) fonts.push(file);
    notices.push(families.length > 0 ? `Added the font ${families[0]}.` : `${file.name} cannot be read; fonts have to be TTF or OTF files.`);
  }
  notify([...new Set(notices)].join(" "));
  if (found.drawings.length === 0) return update();
  drawings = drawingsOf(found.drawings);
  byId("list").replaceChildren();
  show(drawings[0]);
}

/** @type {(id: string, change: (drawing: import("./drawing.js").Drawing) => void, kind?: string) => void} */
function changesDrawing(id, change, kind = "click") {
  byId(id).addEventListener(kind, () => {
    if (shown) change(shown);
    update();
  });
}

for (const id of ["file-input", "folder-input", "font-input"]) {
  byId(id).addEventListener("change", () => {
    open([...(byId(id).files ?? [])].map((file) => ({ file, path: file.webkitRelativePath || file.name })));
    byId(id).value = "";
  });
}
for (const opener of document.querySelectorAll("[data-opens]")) {
  opener.addEventListener("click", () => byId(opener.getAttribute("data-opens") ?? "").click());
}
byId("try").addEventListener("click", () => open([{ file: new File([embedded("sample")], "coaster.svg"), path: "coaster.svg" }]));
for (const kind of /** @type {const} */ (["dragenter", "dragover", "dragleave", "drop"])) {
  window.addEventListener(kind, (event) => {
    event.preventDefault();
    document.body.classList.toggle("dragging", kind !== "drop" && (kind !== "dragleave" || event.relatedTarget !== null));
    if (kind === "drop" && event.dataTransfer) droppedFiles(event.dataTransfer).then(open, () => notify("That folder cannot be read."));
  });
}

byId("settings").addEventListener("submit", (event) => event.preventDefault());
byId("settings").addEventListener("input", ({ target }) => {
  readField(/** @type {HTMLInputElement} */ (target));
  if (shown) showVerdict(shown, missingSetting(), update);
  showProgress();
  clearTimeout(restTimer);
  restTimer = window.setTimeout(update, REST_MS);
});
for (const unit of /** @type {const} */ (["mm", "in"])) changesDrawing(`in-${unit}`, () => showLengthsIn(unit));
changesDrawing("width", readWidth, "change");
changesDrawing("undo", (drawing) => drawing.undo());
changesDrawing("share", (drawing) => shareRoles(drawing, drawings));
window.addEventListener("keydown", ({ key, ctrlKey, metaKey, shiftKey, target }) => {
  if (key === "z" && (ctrlKey || metaKey) && !shiftKey && !(target instanceof HTMLInputElement)) byId("undo").click();
  if (key === "Escape") byId("more").removeAttribute("open");
});
window.addEventListener("pointerdown", ({ target }) => {
  if (target instanceof Node && !byId("more").contains(target)) byId("more").removeAttribute("open");
});
listenToPicture((hit) => {
  if (shown?.job) shown.decide(nextRoleAt(shown.job.view, hit));
  update();
});
byId("to-findings").addEventListener("click", () => {
  byId("troubles").focus({ preventScroll: true });
  byId("troubles").scrollIntoView();
});
byId("download").addEventListener("click", () => download(drawings));
loadSettings();
