// The controls, and what they show. The build joins the scripts and drops their imports.

import { abandon, convert, embedded } from "./engine.js";
import { zip } from "./zip.js";

/** How long typing has to rest before the work starts, in ms. */
const REST_MS = 200;
/** The viewer's own panel goes to the right, as the controls are on the left. */
const VIEWER_STYLE = "<style>@media (min-width: 761px) { body { flex-direction: row-reverse; } aside { width: 320px; border-left: 1px solid #d0d7de; } }</style>";
const VIEWER_DROPS = `<script>
ondragover = (event) => event.preventDefault();
ondrop = (event) => (event.preventDefault(), parent.postMessage([...event.dataTransfer.files], "*"));
</${"script"}>`;

/** @typedef {{file: File, answer?: import("./engine.js").Answer, layers?: {name: string, isMark: boolean}[]}} Drawing */

/** @param {string} id */
const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));
/** @type {Drawing[]} */
let drawings = [];
/** @type {Drawing | undefined} */
let shown;
/** @type {Map<string, string>} What the user has made of each layer: cut, mark or skip. */
const roles = new Map();
let restTimer = 0;

/** @type {(tag: string, text: string, ...children: Node[]) => HTMLElement} */
function element(tag, text, ...children) {
  const made = document.createElement(tag);
  made.append(text, ...children);
  return made;
}

/** @param {string} id */
const typed = (id) => byId(id).value.trim().replace(",", ".");
/** @param {{name: string, isMark: boolean}} layer */
const roleOf = ({ name, isMark }) => roles.get(name) ?? (isMark ? "mark" : "cut");
/** @param {Drawing} drawing */
const outputName = ({ file }) => `${file.name.replace(/\.[^.]*$/, "")}.arcs.${byId("format").value}`;

/** @param {Drawing} drawing */
function requestFor({ file, layers = [] }) {
  /** @param {string} role */
  const named = (role) => layers.filter((layer) => roleOf(layer) === role).map((layer) => layer.name);
  const hasOwnMarks = layers.some((layer) => roleOf(layer) !== "skip" && (roleOf(layer) === "mark") !== layer.isMark);
  return {
    name: file.name,
    tolerance: Number(typed("tolerance")),
    unit: byId("unit").value,
    format: byId("format").value,
    cutReady: byId("ready").checked,
    kerf: byId("ready").checked && Number(typed("kerf")) !== 0 ? Number(typed("kerf")) : null,
    mark: hasOwnMarks ? named("mark") : null,
    skip: named("skip"),
    wantsLayers: layers.length === 0,
  };
}

/** @param {Drawing} drawing */
function commandFor(drawing) {
  const { name, tolerance, unit, cutReady, kerf, mark, skip } = requestFor(drawing);
  /** @param {string} word */
  const quoted = (word) => (/^[\w.,+-]+$/.test(word) ? word : /["$`!\\]/.test(word) ? `'${word.replaceAll("'", "'\\''")}'` : `"${word}"`);
  /** @param {string[]} names A comma would part a name in two, so a wildcard stands for it. */
  const list = (names) => names.map((layer) => layer.replaceAll(",", "?")).join(",");
  const words = ["arcwise", name, "-o", outputName(drawing), "-t", String(tolerance)];
  if (unit) words.push("--units", unit);
  if (cutReady) words.push("--cut-ready");
  if (kerf !== null) words.push("--kerf", String(kerf));
  if (mark) words.push("--mark", list(mark) || "none");
  if (skip.length) words.push("--skip-layers", list(skip));
  return words.map(quoted).join(" ");
}

/** @param {Drawing} drawing */
async function answerFor(drawing) {
  const wrong = ["tolerance", "kerf"].find((id) => !Number.isFinite(Number(typed(id))));
  if (wrong) return { error: `the ${wrong} must be a number` };
  const answer = await convert(drawing.file, requestFor(drawing));
  if (!answer.layers?.length) return answer;
  drawing.layers = answer.layers;
  // What the user chose for a layer of that name holds here too.
  return answer.layers.some(({ name }) => roles.has(name)) ? convert(drawing.file, requestFor(drawing)) : answer;
}

function invalidate() {
  abandon();
  clearTimeout(restTimer);
  for (const drawing of drawings) drawing.answer = undefined;
  byId("kerf").disabled = !byId("ready").checked;
  showProgress();
}

async function convertAll() {
  invalidate();
  // The one that is shown goes first.
  for (const drawing of new Set([...(shown ? [shown] : []), ...drawings])) {
    drawing.answer = await answerFor(drawing);
    showProgress();
    if (drawing === shown) showResult();
  }
}

/** @param {Drawing} drawing */
function statusOf({ answer }) {
  if (!answer?.report) return { text: answer ? "failed" : "converting…", isBad: Boolean(answer) };
  const errors = answer.report.findings.filter((finding) => finding.severity === "error").length;
  return { text: errors ? "not ready to cut" : `${answer.report.segments.toLocaleString("en")} segments`, isBad: errors > 0 };
}

function showProgress() {
  const done = drawings.filter((drawing) => drawing.answer).length;
  const converted = drawings.filter((drawing) => drawing.answer?.report).length;
  const bar = byId("progress");
  bar.hidden = done === drawings.length;
  if (done > 0) bar.value = String(done / drawings.length);
  else bar.removeAttribute("value");
  byId("download").disabled = !bar.hidden || converted === 0;
  byId("download").textContent = drawings.length > 1 ? `Download ${converted} as ZIP` : "Download";
  drawings.forEach((drawing, index) => {
    const [button, { text, isBad }] = [byId("list").children[index], statusOf(drawing)];
    button.replaceChildren(drawing.file.name, element("small", text));
    button.className = isBad ? "bad" : "";
    button.setAttribute("aria-pressed", String(drawing === shown));
  });
}

function showResult() {
  if (!shown?.answer) return;
  const { error, report, preview } = shown.answer;
  byId("welcome").hidden = true;
  byId("figures").hidden = byId("same").hidden = false;
  byId("viewer").hidden = !report;
  byId("error").hidden = !error;
  byId("error").textContent = error ? `${shown.file.name}: ${error}` : "";
  byId("size").textContent = report ? `${report.size_mm.map((side) => Number(side.toFixed(2))).join(" × ")} mm` : "–";
  byId("units").textContent = report?.units ?? "size";
  byId("segments").textContent = report ? [report.input_segments, report.segments].map((count) => count.toLocaleString("en")).join(" → ") : "–";
  byId("command").textContent = commandFor(shown);
  if (preview) byId("viewer").setAttribute("srcdoc", preview.replace("</head>", `${VIEWER_STYLE}${VIEWER_DROPS}</head>`));
  showLayers(shown.layers ?? []);
}

/** @type {Drawing["layers"]} */
let listedLayers;

/** @param {NonNullable<Drawing["layers"]>} layers */
function showLayers(layers) {
  // Making the list anew would take the keyboard's focus away.
  if (layers === listedLayers) return;
  listedLayers = layers;
  byId("layers").hidden = layers.length === 0;
  const rows = layers.map((layer) => {
    const choice = document.createElement("select");
    choice.append(...["cut", "mark", "skip"].map((role) => new Option(role, role, false, role === roleOf(layer))));
    choice.addEventListener("input", () => roles.set(layer.name, choice.value));
    return element("label", layer.name, choice);
  });
  byId("roles").replaceChildren(...rows);
}

/** @param {File[]} files */
function open(files) {
  if (files.length === 0) return;
  drawings = files.map((file) => ({ file }));
  shown = drawings[0];
  roles.clear();
  const buttons = drawings.map((drawing) => {
    const button = Object.assign(document.createElement("button"), { type: "button" });
    button.addEventListener("click", () => {
      shown = drawing;
      showProgress();
      showResult();
    });
    return button;
  });
  byId("list").replaceChildren(...buttons);
  convertAll();
}

function download() {
  const taken = new Set();
  const files = drawings.flatMap((drawing) => {
    let name = outputName(drawing);
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = outputName(drawing).replace(/\.arcs\.\w+$/, ` (${copy})$&`);
    taken.add(name.toLowerCase());
    return drawing.answer?.report && drawing.answer.output ? [{ name, bytes: drawing.answer.output }] : [];
  });
  const isMany = drawings.length > 1;
  const href = URL.createObjectURL(isMany ? zip(files) : new Blob([files[0].bytes], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: isMany ? "arcs.zip" : files[0].name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

byId("choose").addEventListener("click", () => byId("files").click());
byId("try").addEventListener("click", () => open([new File([embedded("sample")], "bracket.svg")]));
byId("files").addEventListener("change", () => {
  open([...(byId("files").files ?? [])]);
  byId("files").value = "";
});
byId("download").addEventListener("click", download);
byId("controls").addEventListener("submit", (event) => event.preventDefault());
byId("controls").addEventListener("input", (event) => {
  if (event.target === byId("files")) return;
  invalidate();
  restTimer = window.setTimeout(convertAll, REST_MS);
});
for (const kind of /** @type {const} */ (["dragenter", "dragover", "dragleave", "drop"])) {
  window.addEventListener(kind, (event) => {
    event.preventDefault();
    document.body.classList.toggle("dragging", kind !== "drop" && (kind !== "dragleave" || event.relatedTarget !== null));
    if (kind === "drop") open([...(event.dataTransfer?.files ?? [])]);
  });
}
// The viewer is a page of its own, which passes on the files that are dropped on it.
window.addEventListener("message", ({ source, data }) => {
  const viewer = /** @type {HTMLIFrameElement} */ (document.getElementById("viewer"));
  if (source === viewer.contentWindow && Array.isArray(data)) open(data.filter((file) => file instanceof File));
});
