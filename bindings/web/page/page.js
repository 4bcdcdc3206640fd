// Holds the drawings, keeps their jobs up to date, and connects the controls.

import { decisionOf } from "./answers.js";
import { commandFor } from "./command.js";
import { byId, counted } from "./dom.js";
import { download } from "./download.js";
import { addDrawings, givesRole } from "./drawing.js";
import { droppedFiles, snapshots, sorted } from "./dropping.js";
import { Engine, embedded } from "./engine.js";
import { pinsOf, showAssumptions, showDecisions, showFindings } from "./findings.js";
import { showList } from "./list.js";
import { nextRoleAt } from "./outlines.js";
import { picture } from "./picture.js";
import { listenToPicture } from "./pointing.js";
import { shareRoles, showRoles } from "./roles.js";
import { choosePurpose, fileUnit, isJob, isProgram, loadSettings, outputExtension, readField, showLengthsIn, splits } from "./settings.js";
import { readWidth, showSize } from "./size.js";
import { TREATMENTS, readTreatment, showTreatments } from "./treatments.js";
import { obstacle, showFigures, showVerdict } from "./verdict.js";

/** How long typing has to rest before the work starts, and how long a notice stays, in ms. */
const REST_MS = 250;
const NOTICE_MS = 7000;

const converter = new Engine();
const fontReader = new Engine();
/** @type {import("./drawing.js").Drawing[]} */
let drawings = [];
/** @type {import("./drawing.js").Drawing | undefined} */
let shown;
/** @type {Blob[]} */
const fonts = [];
/** @type {import("./drawing.js").Drawing | undefined} The one that is being converted. */
let inWork;
let wantsArcs = false;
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
    inWork = next;
    showProgress();
    next.take(question, await converter.ask(requestFor(next), next.file, fonts));
    if (next === shown) showAll();
  }
  showProgress();
}

/** @param {import("./drawing.js").Drawing} drawing */
const maySave = (drawing) => !isStale(drawing) && Boolean(drawing.answer?.files?.length) && obstacle([drawing]) === "";

function showProgress() {
  const stale = drawings.filter(isStale).length;
  document.body.setAttribute("aria-busy", String(stale > 0));
  if (!shown) return;
  const written = drawings.filter(({ answer }) => answer?.files?.length).length;
  byId("progress").hidden = byId("working").hidden = stale === 0;
  if (stale < drawings.length) byId("progress").value = String(1 - stale / drawings.length);
  else byId("progress").removeAttribute("value");
  byId("in-work").textContent = inWork ? `Working on ${inWork.path}, ${Math.ceil(inWork.file.size / 1000).toLocaleString("en")} kB…` : "";
  byId("download").disabled = stale > 0 || written === 0 || obstacle(drawings) !== "";
  const format = isProgram() ? `G-code in ${fileUnit() === "in" ? "inches" : "mm"}` : outputExtension(shown.path).toUpperCase();
  byId("download").textContent = drawings.length > 1 ? `Download ${written} as ZIP` : `Download ${splits() ? "parts" : format}`;
  showVerdict(shown, drawings, update);
  showList(drawings, shown, maySave, { show, save: (drawing) => download([drawing]), close: (drawing) => closeDrawings([drawing]) });
}

function showAll() {
  byId("welcome").hidden = Boolean(shown);
  byId("desk").hidden = byId("open-more").hidden = !shown;
  if (!shown) return;
  const { job } = shown;
  byId("desk").classList.toggle("empty", !job);
  byId("desk").classList.toggle("outdated", Boolean(shown.answer) && !shown.answer?.view);
  byId("command").textContent = commandFor(shown);
  byId("command-fonts").hidden = fonts.length === 0;
  byId("share").hidden = drawings.length < 2 || !shown.decisions.some(({ words }) => givesRole(words));
  picture.showsArcs = wantsArcs || !isJob();
  byId("table").classList.toggle("arcs", picture.showsArcs);
  byId("show-arcs").setAttribute("aria-pressed", String(picture.showsArcs));
  for (const showPart of [showSize, showRoles, showFindings, showAssumptions, showDecisions]) showPart(shown, update);
  showTreatments(shown);
  showFigures(job);
  showProgress();
  picture.show(job?.view, pinsOf(shown));
}

/** What was typed for one drawing, and refused, is not held against the next. */
function forgetHalfTyped() {
  for (const id of ["width", ...Object.keys(TREATMENTS)]) byId(id).removeAttribute("aria-invalid");
}

/** @param {import("./drawing.js").Drawing | undefined} drawing */
function show(drawing) {
  shown = drawing;
  forgetHalfTyped();
  picture.fit();
  update();
}

/** @param {import("./drawing.js").Drawing[]} closed */
function closeDrawings(closed) {
  drawings = drawings.filter((drawing) => !closed.includes(drawing));
  if (drawings.length < 2) byId("filter").value = "";
  show(shown && drawings.includes(shown) ? shown : drawings[0]);
}

/** @param {string} text */
function notify(text) {
  byId("notice").textContent = text;
  clearTimeout(noticeTimer);
  noticeTimer = window.setTimeout(() => (byId("notice").textContent = ""), NOTICE_MS);
}

/** @param {import("./dropping.js").Dropped[]} files */
async function open(files) {
  document.body.setAttribute("aria-busy", "true");
  const found = sorted(files);
  const notices = found.others > 0 ? [`Passed over ${counted(found.others, "file")}: no drawings, or results of arcwise.`] : [];
  for (const { file, path } of await snapshots(found.fonts)) {
    const { families = [] } = await fontReader.ask({ kind: "font" }, file);
    if (families.length > 0) fonts.push(file);
    notices.push(families.length > 0 ? `Added the font ${families[0]}.` : `${path} cannot be read; fonts have to be TTF or OTF files.`);
  }
  const read = await snapshots(found.drawings);
  if (read.length < found.drawings.length) notices.push(`${counted(found.drawings.length - read.length, "file")} could not be opened.`);
  notify([...new Set(notices)].join(" "));
  show(addDrawings(drawings, read)[0] ?? shown);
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
  const field = /** @type {HTMLInputElement} */ (target);
  if (field.id in TREATMENTS) return;
  readField(field);
  showProgress();
  clearTimeout(restTimer);
  restTimer = window.setTimeout(update, REST_MS);
});
for (const unit of /** @type {const} */ (["mm", "in"])) changesDrawing(`in-${unit}`, () => showLengthsIn(unit));
changesDrawing("width", readWidth, "change");
changesDrawing("page", (drawing) => drawing.decide(decisionOf(["--page", byId("page").value], `Page ${byId("page").value}`)), "change");
for (const name of Object.keys(TREATMENTS)) changesDrawing(name, (drawing) => readTreatment(name, drawing), "change");
changesDrawing("undo", (drawing) => {
  forgetHalfTyped();
  drawing.undo();
});
changesDrawing("show-arcs", () => (wantsArcs = !wantsArcs));
changesDrawing("cancel", () => inWork?.take(questionOf(inWork), { error: "you have stopped it", isCancelled: true }));
for (const choice of document.querySelectorAll("[data-purpose]")) {
  choice.addEventListener("click", () => {
    choosePurpose(choice.getAttribute("data-purpose"));
    update();
  });
}
byId("close-all").addEventListener("click", () => closeDrawings(drawings));
byId("filter").addEventListener("input", showProgress);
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
