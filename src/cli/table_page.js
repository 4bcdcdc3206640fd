// Sorts and filters the report's rows, adds them up, and opens their previews.

(() => {
  const body = /** @type {HTMLTableSectionElement} */ (document.querySelector("tbody"));
  const search = /** @type {HTMLInputElement} */ (document.getElementById("search"));
  const totals = /** @type {HTMLTableRowElement} */ (document.getElementById("totals"));
  const dialog = /** @type {HTMLDialogElement} */ (document.querySelector("dialog"));
  const filters = [.../** @type {NodeListOf<HTMLButtonElement>} */ (document.querySelectorAll("#filters button"))];
  const headings = [...document.querySelectorAll("th")];
  const rows = [...body.rows];
  const NAME = 1;
  /** The columns that are added up, each with what its values are divided by, and its decimals. */
  const SUMS = [[4, 1, 0], [5, 100, 1], [6, 1000, 2], [7, 1, 0], [8, 1000, 2]];
  let verdict = "";

  /** @type {(row: HTMLTableRowElement) => string} */
  const nameOf = (row) => row.querySelector(".name")?.textContent ?? "";
  /** @type {(row: HTMLTableRowElement, column: number) => number} */
  const valueOf = (row, column) => Number(row.cells[column].dataset.value ?? NaN);

  function filter() {
    for (const row of rows) {
      row.hidden = (verdict !== "" && row.className !== verdict) || !nameOf(row).toLowerCase().includes(search.value.toLowerCase());
    }
    for (const button of filters) button.setAttribute("aria-pressed", String(button.value === verdict));
    const shown = rows.filter((row) => !row.hidden);
    totals.cells[NAME].textContent = `${shown.length} shown`;
    for (const [column, unit, decimals] of SUMS) {
      const values = shown.map((row) => valueOf(row, column)).filter(Number.isFinite);
      totals.cells[column].textContent = values.length ? (values.reduce((a, b) => a + b) / unit).toFixed(decimals) : "";
    }
  }

  /** Rows without a value come last, in either direction. @param {number} column */
  function sortBy(column) {
    const sign = headings[column].getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const heading of headings) heading.removeAttribute("aria-sort");
    headings[column].setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    rows.sort((a, b) => {
      if (column === NAME) return sign * nameOf(a).localeCompare(nameOf(b), undefined, { numeric: true });
      const [first, second] = [valueOf(a, column), valueOf(b, column)];
      return Number(Number.isNaN(first)) - Number(Number.isNaN(second)) || sign * (first - second) || 0;
    });
    for (const row of rows) body.append(row);
  }

  /** @param {string} packed */
  async function open(packed) {
    const bytes = Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0));
    const page = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
    // A frame that has once been hidden stays blank in Chromium, so each preview gets a new one.
    const frame = document.createElement("iframe");
    frame.title = "Preview";
    frame.sandbox.add("allow-scripts");
    frame.srcdoc = page;
    dialog.querySelector("iframe")?.remove();
    dialog.showModal();
    dialog.prepend(frame);
  }

  for (const button of filters) {
    button.addEventListener("click", () => {
      verdict = button.value;
      filter();
    });
  }
  search.addEventListener("input", filter);
  headings.forEach((heading, column) => heading.querySelector("button")?.addEventListener("click", () => sortBy(column)));
  body.addEventListener("click", ({ target }) => {
    const row = target instanceof Element ? target.closest(".open, .picture")?.closest("tr") : null;
    const packed = row?.querySelector(".open")?.getAttribute("data-page");
    if (packed) open(packed);
  });
  filter();
})();
