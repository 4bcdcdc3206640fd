// Hands requests to the worker, one at a time, and says what its answers hold.

import { byId } from "./dom.js";

/**
 * @typedef {"cut" | "mark" | "skip"} Role
 * @typedef {{name: string, bytes: Uint8Array<ArrayBuffer>}} Output
 *
 * @typedef {object} Finding
 * @property {string} kind
 * @property {"error" | "warning" | "note"} severity
 * @property {number[]} at
 * @property {string} layer Empty if it is about the whole file.
 * @property {string} hint
 * @property {string} [detail]
 * @property {string[] | null} fix
 * @property {string} [assumption]
 * @property {boolean} [ignored]
 *
 * @typedef {object} Report The keys of the command's JSON that the page uses.
 * @property {string} input_format
 * @property {number[]} size_mm
 * @property {string} units
 * @property {number} deviation_mm
 * @property {number} [polygon_deviation_mm]
 * @property {number} [denoised_mm]
 * @property {"ready" | "look" | "not-ready"} verdict
 * @property {Finding[]} findings
 * @property {string[]} warnings
 * @property {Record<string, number>} left_out
 * @property {{curves: number, short_lines: number}} converted
 * @property {number} arcs
 * @property {number} lines
 * @property {number} circles
 * @property {{layer: string, color: string, role: Role, count: number}[]} [roles] This and the rest are a job's.
 * @property {number} [parts]
 * @property {object[]} [part_list]
 * @property {number} [contours]
 * @property {number} [marks]
 * @property {number} [cut_length_mm]
 * @property {number} [time_s]
 * @property {number} [tabs]
 * @property {number} [bridges]
 *
 * @typedef {object} View What there is to draw. The library's view.rs explains each key.
 * @property {number[]} center
 * @property {number[]} size
 * @property {string} material
 * @property {{data: string, color: string, isMark: boolean}[]} paths
 * @property {string} lines
 * @property {string} bends
 * @property {string} original
 * @property {string} joints
 * @property {string} arcs
 * @property {string} holds
 * @property {{points: string, layer: string, color: string, role: Role, word: number | null}[]} outlines
 * @property {boolean} layersAreGroups
 * @property {string} converted
 * @property {string} leftOut
 * @property {string} kept
 * @property {number[]} toPlaces
 * @property {number} placeUnit
 * @property {number} mmPerNumber
 * @property {number} mmPerPx
 * @property {string[]} missingFonts
 *
 * @typedef {object} Answer
 * @property {string | null} [error]
 * @property {boolean} [mayPassOver] Whether the rest can be read without what is broken.
 * @property {boolean} [isCancelled]
 * @property {Report | null} [report]
 * @property {View | null} [view]
 * @property {[number, string] | null} [row]
 * @property {{name: string, length: number}[]} [files]
 * @property {string[]} [families]
 * @property {Uint8Array<ArrayBuffer>} [output]
 */

/**
 * The bytes that the page holds under this name.
 * @param {string} id
 */
export function embedded(id) {
  const text = atob(byId(id).textContent ?? "");
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Blob([bytes]);
}

const unpacked = new Response(embedded("module").stream().pipeThrough(new DecompressionStream("gzip")));
const compiled = unpacked.arrayBuffer().then((bytes) => WebAssembly.compile(bytes));
const workerAddress = URL.createObjectURL(new Blob([byId("worker").textContent ?? ""], { type: "text/javascript" }));

export class Engine {
  /** @type {Worker | undefined} */
  #worker;
  #isBusy = false;

  /**
   * A request that is still being worked on is dropped, and its promise never settles.
   * @param {object} request
   * @param {Blob} input
   * @param {Blob[]} fonts
   * @returns {Promise<Answer>}
   */
  ask(request, input = new Blob([]), fonts = []) {
    this.abandon();
    this.#isBusy = true;
    const worker = (this.#worker ??= new Worker(workerAddress));
    return new Promise((resolve) => {
      /** @param {Answer} answer */
      const settle = (answer) => {
        if (worker !== this.#worker) return;
        this.#isBusy = false;
        resolve(answer);
      };
      worker.onmessage = ({ data }) => settle(data);
      compiled.then(
        (module) => worker.postMessage({ module, request, input, fonts }),
        () => settle({ error: "this browser cannot run the page; try a newer one" }),
      );
    });
  }

  abandon() {
    if (!this.#isBusy) return;
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#isBusy = false;
  }
}

/**
 * The files of a conversion.
 * @param {Answer} answer
 * @returns {Output[]}
 */
export function outputsOf({ files = [], output = new Uint8Array() }) {
  let end = 0;
  return files.map(({ name, length }) => ({ name, bytes: output.subarray(end, (end += length)) }));
}
