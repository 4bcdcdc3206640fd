// Finding and making elements. Text always goes in as text, so that no name in a drawing can become markup.

/** @param {string} id */
export const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/**
 * @param {string} tag
 * @param {Record<string, string>} attributes
 * @param {...(Node | string)} children
 */
export function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/**
 * @param {Record<string, string>} attributes
 * @param {() => void} press
 * @param {...(Node | string)} children
 */
export function button(attributes, press, ...children) {
  const made = element("button", { type: "button", ...attributes }, ...children);
  made.addEventListener("click", press);
  return made;
}

/**
 * Fills a list anew. The keyboard's focus stays with the element of the same `data-key`, or else with the list.
 * @param {string} id
 * @param {Node[]} children
 */
export function refill(id, children) {
  const list = byId(id);
  const focused = list.contains(document.activeElement) ? document.activeElement : null;
  list.replaceChildren(...children);
  if (!focused) return;
  const twin = [...list.querySelectorAll("button")].find((other) => other.dataset.key === focused.getAttribute("data-key"));
  list.tabIndex = -1;
  (twin ?? list).focus({ preventScroll: true });
}

/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
