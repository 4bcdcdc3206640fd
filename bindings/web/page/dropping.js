// Files and folders that are dropped or chosen, sorted into drawings and fonts.

/** @typedef {{file: File, path: string}} Dropped */

const FONT = /\.(ttf|otf|ttc|otc|woff2?)$/i;
/** Of a folder, only these are taken. A file that is named alone is always tried. */
const DRAWING = /\.(dxf|svg|svgz|pdf|ai|dwg)$/i;
/** Results of arcwise, and the companions that macOS leaves. */
const UNWANTED = /\.arcs(\.\w+$|\/)|(^|\/)\._/i;

/**
 * @param {FileSystemEntry} entry
 * @returns {Promise<Dropped[]>}
 */
async function filesUnder(entry) {
  if (entry.isFile) {
    const file = await new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject));
    return [{ file, path: entry.fullPath.slice(1) }];
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const found = [];
  // A large folder comes in several batches.
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return found;
    found.push(...(await Promise.all(batch.map(filesUnder))).flat());
  }
}

/**
 * @param {DataTransfer} transfer
 * @returns {Promise<Dropped[]>}
 */
export async function droppedFiles(transfer) {
  // The items can be read only while the event lasts, so all are asked for before any is awaited.
  const pending = [...transfer.items].map((item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    return entry?.isDirectory ? filesUnder(entry) : file ? [{ file, path: file.name }] : [];
  });
  return (await Promise.all(pending)).flat();
}

/** @param {Dropped[]} all */
export function sorted(all) {
  const fonts = all.filter(({ path }) => FONT.test(path));
  const isDrawing = (/** @type {string} */ path) => (path.includes("/") ? DRAWING.test(path) && !UNWANTED.test(path) : !FONT.test(path));
  const drawings = all.filter(({ path }) => isDrawing(path)).sort((a, b) => a.path.localeCompare(b.path, "en", { numeric: true }));
  return { fonts, drawings, others: all.length - fonts.length - drawings.length };
}

/**
 * The files as they are now. A browser refuses to read one again once it has been saved anew.
 * @param {Dropped[]} all
 * @returns {Promise<{file: Blob, path: string}[]>} Without those that cannot be read.
 */
export async function snapshots(all) {
  const read = await Promise.allSettled(all.map(async ({ file, path }) => ({ file: new Blob([await file.arrayBuffer()]), path })));
  return read.flatMap((result) => (result.status === "fulfilled" ? [result.value] : []));
}
