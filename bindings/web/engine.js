// Hands drawings to the worker, one at a time.

/**
 * @typedef {object} Answer
 * @property {string} [error]
 * @property {{name: string, isMark: boolean}[]} [layers]
 * @property {{size_mm: number[], units: string, input_segments: number, segments: number, findings: {severity: string}[]}} [report]
 * @property {string} [preview]
 * @property {Uint8Array<ArrayBuffer>} [output]
 */

/** @param {string} id */
const textOf = (id) => document.getElementById(id)?.textContent ?? "";

/**
 * The bytes that the page holds under this name.
 * @param {string} id
 */
export function embedded(id) {
  const text = atob(textOf(id));
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Blob([bytes]);
}

const unpacked = new Response(embedded("module").stream().pipeThrough(new DecompressionStream("gzip")));
const compiled = unpacked.arrayBuffer().then((bytes) => WebAssembly.compile(bytes));
const workerAddress = URL.createObjectURL(new Blob([textOf("worker")], { type: "text/javascript" }));
/** @type {Worker | undefined} */
let worker;

/** Drops the work in hand. Its promise never settles. */
export function abandon() {
  worker?.terminate();
  worker = undefined;
}

/**
 * @param {File} file
 * @param {object} request
 * @returns {Promise<Answer>}
 */
export function convert(file, request) {
  const own = (worker ??= new Worker(workerAddress));
  return new Promise((resolve) => {
    own.onmessage = ({ data }) => resolve(data);
    compiled.then(
      (module) => own.postMessage({ module, request, file }),
      () => resolve({ error: "this browser cannot run the page; try a newer one" }),
    );
  });
}
