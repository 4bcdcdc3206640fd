// What the Download button saves: one file, or a ZIP of all with their report.

import { Engine, outputsOf } from "./engine.js";
import { splits } from "./settings.js";
import { zip } from "./zip.js";

/** How long the browser gets to start saving, in ms. */
const SAVING_MS = 60000;
const reporter = new Engine();

/** @type {(name: string, blob: Blob) => void} */
function save(name, blob) {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), SAVING_MS);
}

/** @param {import("./drawing.js").Drawing[]} drawings */
export async function download(drawings) {
  const files = drawings.flatMap(({ answer = {} }) => outputsOf(answer));
  const name = drawings[0].output.split("/").at(-1) ?? "";
  if (drawings.length === 1) {
    return splits() ? save(`${name}.zip`, zip(files)) : save(name, new Blob([files[0].bytes], { type: "application/octet-stream" }));
  }
  const rows = drawings.flatMap(({ answer }) => (answer?.row ? [answer.row] : []));
  const { output } = await reporter.ask({ kind: "report", rows });
  save("arcs.zip", zip(output ? [...files, { name: "report.html", bytes: output }] : files));
}
