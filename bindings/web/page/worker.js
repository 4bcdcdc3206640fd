// Runs the WebAssembly module, away from the page. module.rs numbers the buffers.

const [REQUEST, INPUT, ANSWER, OUTPUT] = [0, 1, 2, 3];

/**
 * @typedef {object} Library
 * @property {WebAssembly.Memory} memory
 * @property {(buffer: number, length: number) => number} resize
 * @property {(buffer: number) => number} length
 * @property {() => void} serve
 */

/**
 * @param {Library} library
 * @param {object} request
 * @param {Blob} input
 */
async function serve(library, request, input) {
  const bytes = new Uint8Array(await input.arrayBuffer());
  /** @type {(buffer: number, length?: number) => Uint8Array} */
  const view = (buffer, length = library.length(buffer)) => {
    const address = library.resize(buffer, length) >>> 0;
    return new Uint8Array(library.memory.buffer, address, length);
  };
  const text = new TextEncoder().encode(JSON.stringify(request));
  view(REQUEST, text.length).set(text);
  view(INPUT, bytes.length).set(bytes);
  library.serve();
  return { ...JSON.parse(new TextDecoder().decode(view(ANSWER))), output: view(OUTPUT).slice() };
}

/**
 * The DWG reader times its own stages, through imports that wasm-bindgen would fill in. No result depends on those times,
 * so each import gives a number that stands for some object, or for a clock that stands still. Nothing is undefined.
 * @param {WebAssembly.Module} module
 */
function stoppedClock(module) {
  const SOME_OBJECT = 2048;
  /** @type {Record<string, Record<string, () => number>>} */
  const imports = {};
  for (const { module: from, name } of WebAssembly.Module.imports(module)) {
    (imports[from] ??= {})[name] = () => (name.includes("is_undefined") ? 0 : SOME_OBJECT);
  }
  return imports;
}

self.onmessage = async ({ data: { module, request, input, fonts } }) => {
  try {
    // A new instance for each drawing gives its memory back.
    const instance = await WebAssembly.instantiate(/** @type {WebAssembly.Module} */ (module), stoppedClock(module));
    const library = /** @type {Library} */ (/** @type {unknown} */ (instance.exports));
    for (const font of fonts) await serve(library, { kind: "font" }, font);
    self.postMessage(await serve(library, request, input));
  } catch {
    self.postMessage({ error: "this page cannot convert it; it may be broken or too large" });
  }
};
