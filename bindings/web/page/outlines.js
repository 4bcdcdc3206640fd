// The outlines of the input as polygons: which one is under the pointer, and the words that choose it.

/**
 * @typedef {object} Outline
 * @property {Float64Array} points The x and y of each corner.
 * @property {number[]} box Left, top, right and bottom.
 * @property {string} layer
 * @property {string} color
 * @property {import("./engine.js").Role} role
 *
 * @typedef {{index: number, x: number, y: number}} Hit An outline, and a point at it.
 */

/** A click takes an outline to the next role. */
export const NEXT_ROLE = /** @type {const} */ ({ cut: "mark", mark: "skip", skip: "cut" });
export const ROLE_WORDS = { cut: "cut", mark: "marked", skip: "left out" };

/**
 * @param {import("./engine.js").View} view
 * @returns {Outline[]}
 */
export function outlinesOf(view) {
  return view.outlines.map((outline) => {
    const points = Float64Array.from(outline.points.trim().split(" "), Number);
    const box = [Infinity, Infinity, -Infinity, -Infinity];
    points.forEach((value, index) => {
      box[index % 2] = Math.min(box[index % 2], value);
      box[2 + (index % 2)] = Math.max(box[2 + (index % 2)], value);
    });
    return { ...outline, points, box };
  });
}

/**
 * The outline that is nearest to a point, if it is within `reach`.
 * @type {(outlines: Outline[], x: number, y: number, reach: number) => Hit | undefined}
 */
export function nearestOutline(outlines, x, y, reach) {
  let hit;
  let least = reach;
  for (const [index, { points, box }] of outlines.entries()) {
    if (x < box[0] - least || y < box[1] - least || x > box[2] + least || y > box[3] + least) continue;
    for (let i = 0; i + 3 < points.length; i += 2) {
      const [alongX, alongY] = [points[i + 2] - points[i], points[i + 3] - points[i + 1]];
      const [offX, offY] = [x - points[i], y - points[i + 1]];
      const share = Math.min(Math.max((offX * alongX + offY * alongY) / (alongX ** 2 + alongY ** 2) || 0, 0), 1);
      const distance = Math.hypot(offX - share * alongX, offY - share * alongY);
      if (distance < least) {
        least = distance;
        hit = { index, x: points[i] + share * alongX, y: points[i + 1] + share * alongY };
      }
    }
  }
  return hit;
}

/**
 * For the keyboard: the middle of one of an outline's edges.
 * @type {(outlines: Outline[], index: number) => Hit}
 */
export function hitOn(outlines, index) {
  const { points } = outlines[index];
  const edge = 2 * Math.floor((points.length - 2) / 4);
  return { index, x: (points[edge] + points[edge + 2]) / 2, y: (points[edge + 1] + points[edge + 3]) / 2 };
}

/**
 * The decision that gives one outline its next role.
 * @type {(view: import("./engine.js").View, hit: Hit) => import("./drawing.js").Decision}
 */
export function nextRoleAt({ outlines, toPlaces: [a, b, c, d, e, f] }, { index, x, y }) {
  const role = NEXT_ROLE[outlines[index].role];
  const place = [a * x + c * y + e, b * x + d * y + f].map((number) => Number(number.toFixed(3)));
  return {
    topic: `outline ${index} of ${outlines.length}`,
    label: `One outline is ${ROLE_WORDS[role]}`,
    words: [`--${role}`, `at:${place.join("/")}`],
  };
}
