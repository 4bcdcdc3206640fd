// Runs the WebAssembly module, away from the page. module.rs numbers the buffers.

const [REQUEST, DRAWING, ANSWER, OUTPUT] = [0, 1, 2, 3];

/**
 * @typedef {object} Library
 * @property {WebAssembly.Memory} memory
 * @property {(buffer: number, length: number) => number} resize
 * @property {(buffer: number) => number} length
 * @property {() => void} convert
 */

self.onmessage = async ({ data: { module, request, file } }) => {
  try {
    const drawing = new Uint8Array(await file.arrayBuffer());
    // A new instance for each drawing gives its memory back.
    const instance = await WebAssembly.instantiate(/** @type {WebAssembly.Module} */ (module));
    const library = /** @type {Library} */ (/** @type {unknown} */ (instance.exports));
    /** @type {(buffer: number, length?: number) => Uint8Array} */
    const view = (buffer, length = library.length(buffer)) => {
      const address = library.resize(buffer, length) >>> 0;
      return new Uint8Array(library.memory.buffer, address, length);
    };
    const text = new TextEncoder().encode(JSON.stringify(request));
    view(REQUEST, text.length).set(text);
    view(DRAWING, drawing.length).set(drawing);
    library.convert();
    self.postMessage({ ...JSON.parse(new TextDecoder().decode(view(ANSWER))), output: view(OUTPUT).slice() });
  } catch (error) {
    const isUnreadable = error instanceof DOMException;
    self.postMessage({ error: isUnreadable ? `cannot read it: ${error.message}` : "this page cannot convert it; it may be too large" });
  }
};
