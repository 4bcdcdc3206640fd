// One drawing, what the user has decided about it, and the last that is known of its job.

import { isJob, outputExtension, settingFlags, splits } from "./settings.js";

/**
 * @typedef {object} Decision
 * @property {string} topic A later decision on the same topic replaces it.
 * @property {string} label What the user is shown.
 * @property {string[]} words What it adds to the command. One with none accepts the finding that is its topic.
 * @property {number} [placeUnit] That of the view on which its places were taken.
 */

const ROLE_FLAGS = ["--cut", "--mark", "--skip"];
/** All other flags need a new file, which would lose what is no outline. */
const KEEPING_FLAGS = ["--units", "--dpi", "--page", "--close-gaps", "--dedupe", "--restore", "--denoise", "--polylines", "--project", "--skip-invalid"];

/** @param {string[]} words */
export const givesRole = ([flag]) => ROLE_FLAGS.includes(flag);
/** Whether the present purpose has a use for these words. @param {string[]} words */
export const suitsPurpose = (words) => isJob() || words.length === 0 || KEEPING_FLAGS.includes(words[0]);

export class Drawing {
  /** @type {Decision[]} */
  #decisions = [];
  /** @type {Decision[][]} The decisions as they were before each change. */
  history = [];
  /** @type {import("./engine.js").Answer | undefined} The last, whether it is an error or not. */
  answer;
  /** @type {string | undefined} What that was the answer to. */
  answered;
  /** @type {{report: import("./engine.js").Report, view: import("./engine.js").View, scale: number} | undefined} The last picture. */
  job;
  /** @type {Drawing["job"]} The same, at the size that the file itself gives. */
  asRead;

  /**
   * @param {Blob} file
   * @param {string} path With the folders that it was dropped in.
   * @param {string} outputStem
   */
  constructor(file, path, outputStem) {
    this.file = file;
    this.path = path;
    this.outputStem = outputStem;
  }

  /** Those of the other purpose are kept, but rest. */
  get decisions() {
    return this.#decisions.filter(({ words }) => suitsPurpose(words));
  }

  get output() {
    return splits() ? `${this.outputStem}.arcs` : `${this.outputStem}.arcs.${outputExtension(this.path)}`;
  }

  get flags() {
    const own = this.decisions.flatMap((decision) => this.#wordsOf(decision));
    // Without it, a DXF that is edited in place would still state the unit that the user has corrected.
    const restates = !isJob() && this.decided("unit") && /\.dxf$/i.test(this.path) && this.output.endsWith(".dxf");
    return [...settingFlags(), ...own, ...(restates ? ["--keep-document"] : []), ...(this.decided("size") ? ["--ignore", "units"] : [])];
  }

  /** With another unit or scale, the same outline is at another place. @param {Decision} decision */
  #wordsOf({ words, placeUnit }) {
    const factor = (this.job?.view.placeUnit ?? 0) / (placeUnit ?? 0);
    if (!givesRole(words) || !(factor > 0) || factor === Infinity) return words;
    const moved = (/** @type {string} */ number) => Number((Number(number) * factor).toFixed(3));
    return [words[0], words[1].replace(/(?<=^|,)at:([-\d.]+)\/([-\d.]+)/g, (_, x, y) => `at:${moved(x)}/${moved(y)}`)];
  }

  /** @param {string} topic */
  decided(topic) {
    return this.decisions.find((decision) => decision.topic === topic);
  }

  /** @param {Decision} decision */
  decide(decision) {
    /** A scale would hide what a new unit does, and another page has other outlines. @param {Decision} earlier */
    const isReplaced = ({ topic, words }) =>
      topic === decision.topic || (decision.topic === "unit" && topic === "size") || (decision.topic === "--page" && givesRole(words));
    this.history.push(this.#decisions);
    this.#decisions = [...this.#decisions.filter((earlier) => !isReplaced(earlier)), { placeUnit: this.job?.view.placeUnit, ...decision }];
  }

  /** @param {string[]} topics */
  retract(...topics) {
    this.history.push(this.#decisions);
    this.#decisions = this.#decisions.filter(({ topic }) => !topics.includes(topic));
  }

  undo() {
    this.#decisions = this.history.pop() ?? this.#decisions;
  }

  /** The same drawing, saved again. @param {Blob} file */
  replace(file) {
    this.file = file;
    this.answered = this.answer = this.asRead = undefined;
  }

  /**
   * @param {string} question
   * @param {import("./engine.js").Answer} answer
   */
  take(question, answer) {
    const isCurrent = answer.view?.placeUnit === this.job?.view.placeUnit;
    this.answered = question;
    this.answer = answer;
    const { report, view } = answer;
    if (!report || !view) return;
    this.job = { report, view, scale: Number(this.decided("size")?.words[1] ?? 1) };
    if (!this.decided("unit") && !this.decided("size")) this.asRead = this.job;
    if (isCurrent && isJob()) this.#dropOverruled(view);
  }

  /** For each decision on roles, the outlines that it has the last word on. @param {import("./engine.js").View} view */
  #outlinesDecided({ outlines }) {
    const decisions = this.decisions.filter(({ words }) => givesRole(words));
    const owners = decisions.flatMap((decision) => decision.words[1].split(",").map(() => decision));
    const own = new Map(decisions.map((decision) => [decision, /** @type {typeof outlines} */ ([])]));
    for (const outline of outlines) own.get(owners[outline.word ?? -1])?.push(outline);
    return own;
  }

  /** A role that later ones have overruled in full would stay as a chip that contradicts them. @param {import("./engine.js").View} view */
  #dropOverruled(view) {
    const earlier = [...this.#outlinesDecided(view)].slice(0, -1);
    const overruled = earlier.filter(([{ words }, outlines]) => outlines.length === 0 && words[1] !== ":pictures").map(([decision]) => decision);
    this.#decisions = this.#decisions.filter((decision) => !overruled.includes(decision));
  }
}

/**
 * Adds files to the `drawings`, and returns those that are theirs. One takes the place of its namesake, and keeps what
 * was decided. Two such as cover.dxf and cover.svg get outputs of different names.
 * @param {Drawing[]} drawings
 * @param {{file: Blob, path: string}[]} files
 */
export function addDrawings(drawings, files) {
  const taken = new Set(drawings.map(({ outputStem }) => outputStem.toLowerCase()));
  return files.map(({ file, path }) => {
    const namesake = drawings.find((drawing) => drawing.path === path);
    namesake?.replace(file);
    if (namesake) return namesake;
    const stem = path.replace(/\.[^./]*$/, "");
    let free = stem;
    for (let copy = 2; taken.has(free.toLowerCase()); copy++) free = `${stem} (${copy})`;
    taken.add(free.toLowerCase());
    return drawings[drawings.push(new Drawing(file, path, free)) - 1];
  });
}
