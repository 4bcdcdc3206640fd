// A ZIP archive of stored files.

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, value) => {
  for (let bit = 0; bit < 8; bit++) value = value & 1 ? 0xedb88320 ^ (value >>> 1) : value >>> 1;
  return value;
});
const NAMES_ARE_UTF8 = 0x800;
/** 1 January 1980, so that the same files give the same archive. */
const DATE = 0x21;

/** @param {Uint8Array} bytes */
const crc = (bytes) => ~bytes.reduce((sum, byte) => CRC_TABLE[(sum ^ byte) & 255] ^ (sum >>> 8), ~0);
/** @type {(...values: number[]) => number[]} */
const shorts = (...values) => values.flatMap((value) => [value & 255, (value >>> 8) & 255]);
/** @type {(...values: number[]) => number[]} */
const longs = (...values) => values.flatMap((value) => shorts(value, value >>> 16));

/** @param {{name: string, bytes: Uint8Array<ArrayBuffer>}[]} files */
export function zip(files) {
  const [entries, directory] = /** @type {Uint8Array<ArrayBuffer>[][]} */ ([[], []]);
  let offset = 0;
  for (const { name, bytes } of files) {
    const path = new TextEncoder().encode(name);
    const facts = [...shorts(20, NAMES_ARE_UTF8, 0, 0, DATE), ...longs(crc(bytes), bytes.length, bytes.length), ...shorts(path.length, 0)];
    const head = Uint8Array.from([...longs(0x04034b50), ...facts, ...path]);
    directory.push(Uint8Array.from([...longs(0x02014b50), ...shorts(20), ...facts, ...shorts(0, 0, 0), ...longs(0, offset), ...path]));
    entries.push(head, bytes);
    offset += head.length + bytes.length;
  }
  const size = directory.reduce((sum, entry) => sum + entry.length, 0);
  const end = [...longs(0x06054b50), ...shorts(0, 0, files.length, files.length), ...longs(size, offset), ...shorts(0)];
  return new Blob([...entries, ...directory, Uint8Array.from(end)], { type: "application/zip" });
}
