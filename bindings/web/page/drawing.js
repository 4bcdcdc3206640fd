// One drawing, what the user has decided about it, and the last that is known of its job.

import { isJob, outputExtension, settingFlags, settings, splits } from "./settings.js";

/**
 * @typedef {object} Decision
 * @property {string} topic A later decision on the same topic replaces it.
 * @property {string} label What the user is shown.
 * @property {string[]} words What it adds to the command.
 * @property {{x: number, y: number, unit: number}} [place] The outline that its last word points at, in the file's numbers.
 */

export class Drawing {
  /** @type {Decision[]} */
  decisions = [];
  /** @type {Decision[][]} The decisions as they were before each change. */
  history = [];
  /** @type {import("./engine.js").Answer | undefined} The last, whether it is an error or not. */
  answer;
  /** @type {string | undefined} What that was the answer to. */
  answered;
  /** @type {{report: import("./engine.js").Report, view: import("./engine.js").View} | undefined} The last picture. */
  job;
  /** @type {Drawing["job"]} The same, at the size that the file itself gives. */
  asRead;

  /**
   * @param {File} file
   * @param {string} path With the folders that it was dropped in.
   * @param {string} outputStem
   */
  constructor(file, path, outputStem) {
    this.file = file;
    this.path = path;
    this.outputStem = outputStem;
  }

  get output() {
    return splits() ? `${this.outputStem}.arcs` : `${this.outputStem}.arcs.${outputExtension()}`;
  }

  get flags() {
    /** @param {Decision} decision */
    const words = ({ words, place }) => (place ? [...words, `at:${[place.x, place.y].map((number) => Number((number * place.unit).toFixed(3))).join("/")}`] : words);
    const own = this.decisions.flatMap(words);
    // A DXF that is edited in place would keep the unit that the user has just corrected.
    const restates = !isJob() && !settings.fileUnit && this.decided("unit") ? ["--output-units", "mm"] : [];
    return [...settingFlags(), ...own, ...restates];
  }

  /** @param {string} topic */
  decided(topic) {
    return this.decisions.find((decision) => decision.topic === topic);
  }

  /** @param {Decision} decision */
  decide(decision) {
    // A width would hide what a new unit does.
    const replaced = decision.topic === "unit" ? ["unit", "size"] : [decision.topic];
    this.history.push(this.decisions);
    this.decisions = [...this.decisions.filter(({ topic }) => !replaced.includes(topic)), decision];
  }

  /** @param {string[]} topics */
  retract(...topics) {
    this.history.push(this.decisions);
    this.decisions = this.decisions.filter(({ topic }) => !topics.includes(topic));
  }

  undo() {
    this.decisions = this.history.pop() ?? this.decisions;
  }

  /**
   * @param {string} question
   * @param {import("./engine.js").Answer} answer
   */
  take(question, answer) {
    this.answered = question;
    this.answer = answer;
    const { report, view } = answer;
    if (!report || !view) return;
    this.job = { report, view };
    if (!this.decided("unit") && !this.decided("size")) this.asRead = this.job;
    // With another unit, the same outline is at another place. That changes the flags, so the job is made again.
    for (const { place } of this.decisions) if (place && view.placeUnit > 0) place.unit = view.placeUnit;
  }
}

/**
 * Two files such as cover.dxf and cover.svg get outputs of different names.
 * @param {{file: File, path: string}[]} files
 */
export function drawingsOf(files) {
  const taken = new Set();
  return files.map(({ file, path }) => {
    const stem = path.replace(/\.[^./]*$/, "");
    let free = stem;
    for (let copy = 2; taken.has(free.toLowerCase()); copy++) free = `${stem} (${copy})`;
    taken.add(free.toLowerCase());
    return new Drawing(file, path, free);
  });
}
