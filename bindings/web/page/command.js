// The command that does what the page does.

/**
 * Double quotes work in the shells of every system, unless the word has a character that is special within them.
 * @param {string} word
 */
function quoted(word) {
  if (/^[\w.,+:/-]+$/.test(word)) return word;
  return /["$`!\\]/.test(word) ? `'${word.replaceAll("'", "'\\''")}'` : `"${word}"`;
}

/**
 * A path that could be taken for an option or a command is led by its folder.
 * @param {string} path
 */
const asPath = (path) => (path.startsWith("-") || !path.includes(".") ? `./${path}` : path);

/** @param {import("./drawing.js").Drawing} drawing */
export const commandFor = ({ path, output, flags }) => ["arcwise", asPath(path), "-o", asPath(output), ...flags].map(quoted).join(" ");
