// The arcs of the result: which one is under the pointer.

/** @typedef {{x: number, y: number, radius: number, from: number, sweep: number}} Arc Angles are in radians, on the screen. */

/**
 * @param {import("./engine.js").View | undefined} view
 * @returns {Arc[]}
 */
export function arcsOf(view) {
  const numbers = Float64Array.from(view?.arcs.split(" ").filter(Boolean) ?? [], Number);
  return Array.from({ length: numbers.length / 5 }, (_, index) => {
    const [x, y, radius, from, sweep] = numbers.subarray(5 * index, 5 * index + 5);
    return { x, y, radius, from, sweep };
  });
}

/** @type {(arcs: Arc[], x: number, y: number, reach: number) => Arc | undefined} */
export function nearestArc(arcs, x, y, reach) {
  let nearest;
  let least = reach;
  for (const arc of arcs) {
    const distance = Math.abs(Math.hypot(x - arc.x, y - arc.y) - arc.radius);
    if (distance >= least) continue;
    const turned = (Math.atan2(y - arc.y, x - arc.x) - arc.from + 4 * Math.PI) % (2 * Math.PI);
    if (turned <= arc.sweep) [nearest, least] = [arc, distance];
  }
  return nearest;
}
