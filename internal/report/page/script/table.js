/* exported PlanTable */

/** A PlanTable lists the rows a page at a time, sorted and filtered as the reader likes. */
class PlanTable {
  static PAGE = 200;
  static NATURALLY = new Intl.Collator("en", { numeric: true });

  body = byId("rows", HTMLTableSectionElement);
  search = byId("search", HTMLInputElement);
  cutOnly = byId("cut-only", HTMLInputElement);
  headings = [...document.querySelectorAll("th")];

  /**
   * The rows that pass the filters, in order.
   * @type {Row[]}
   */
  listed = [];
  first = 0; // of the listed rows on this page
  /** @type {Row | null} */
  chosen = null;
  /** @type {(row: Row) => void} */
  onChoose = () => {};
  /** @type {(row: Row | null) => void} */
  onPoint = () => {};

  /** @param {Row[]} rows */
  constructor(rows) {
    this.rows = rows;
    for (const heading of this.headings) heading.addEventListener("click", () => this.sortBy(heading));
    for (const filter of [this.search, this.cutOnly]) filter.addEventListener("input", () => this.list());
    byId("previous", HTMLElement).addEventListener("click", () => this.turnTo(this.first - PlanTable.PAGE));
    byId("next", HTMLElement).addEventListener("click", () => this.turnTo(this.first + PlanTable.PAGE));
    this.body.addEventListener("pointerleave", () => this.onPoint(null));
    this.list();
  }

  /** @param {HTMLElement} heading */
  sortBy(heading) {
    const [usual, reverse] = keyOf(heading) === "id" ? ["ascending", "descending"] : ["descending", "ascending"];
    const order = heading.getAttribute("aria-sort") === usual ? reverse : usual;
    for (const other of this.headings) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", order);
    this.list();
  }

  list() {
    const wanted = this.search.value.trim().toLowerCase();
    const matches = (/** @type {Row} */ row) => [row.id, row.from, row.to].some((name) => name?.toLowerCase().includes(wanted));
    this.listed = this.rows.filter((row) => (row.inCut || !this.cutOnly.checked) && matches(row));

    const heading = this.headings.find((candidate) => candidate.hasAttribute("aria-sort")) ?? this.headings[0];
    const key = keyOf(heading);
    const sign = heading.getAttribute("aria-sort") === "ascending" ? 1 : -1;
    this.listed.sort((a, b) =>
      sign * (key === "id" ? PlanTable.NATURALLY.compare(a.id, b.id) : (a[key] ?? Number.MAX_VALUE) - (b[key] ?? Number.MAX_VALUE)));
    this.turnTo(0);
  }

  /** @param {number} first */
  turnTo(first) {
    this.first = first;
    const shown = this.listed.slice(first, first + PlanTable.PAGE);
    const columns = this.headings.slice(1).map((heading) => figureCells(shown, /** @type {FigureKey} */ (keyOf(heading))));
    this.body.replaceChildren(...shown.map((row, index) => this.line(row, columns.map((cells) => cells[index]))));
    this.body.closest(".scroller")?.scrollTo(0, 0);
    this.markChosen();

    const last = first + shown.length;
    byId("count", HTMLElement).textContent = shown.length === this.listed.length
      ? `${formatted(shown.length)} ${shown.length === 1 ? "row" : "rows"}`
      : `Rows ${formatted(first + 1)} to ${formatted(last)} of ${formatted(this.listed.length)}`;
    byId("previous", HTMLElement).hidden = first === 0;
    byId("next", HTMLElement).hidden = last === this.listed.length;
  }

  /**
   * @param {Row} row
   * @param {HTMLElement[]} figures
   */
  line(row, figures) {
    const name = element("td", "", element("bdi", "", row.id), " ", element("small", "", ...route(row)));
    if (row.inCut && !this.cutOnly.closest("[hidden]")) {
      name.append(Object.assign(element("i", "cut-mark"), { role: "img", title: "In the bottleneck" }));
    }
    const line = element("tr", "", name, ...figures);
    line.tabIndex = 0;
    line.addEventListener("click", () => this.onChoose(row));
    line.addEventListener("keydown", (event) => event.key === "Enter" && this.onChoose(row));
    line.addEventListener("pointerenter", () => this.onPoint(row));
    return line;
  }

  /**
   * Marks a row and brings it into view, lifting the filters if they hide it.
   * @param {Row | null} row
   */
  choose(row) {
    this.chosen = row;
    if (row && !this.listed.includes(row)) {
      [this.search.value, this.cutOnly.checked] = ["", false];
      this.list();
    }
    const index = row ? this.listed.indexOf(row) : this.first;
    const first = index - (index % PlanTable.PAGE);
    if (first !== this.first) this.turnTo(first);
    this.markChosen();

    // scrollIntoView would move the whole page from under the map.
    const [line, scroller] = [this.body.querySelector("[aria-current]"), this.body.closest(".scroller")];
    if (!line || !scroller) return;
    const [inner, outer] = [line.getBoundingClientRect(), scroller.getBoundingClientRect()];
    if (inner.top < outer.top + inner.height || inner.bottom > outer.bottom) scroller.scrollBy(0, inner.top - outer.top - outer.height / 2);
  }

  markChosen() {
    [...this.body.rows].forEach((line, index) => {
      line.ariaCurrent = this.listed[this.first + index] === this.chosen ? "true" : null;
    });
  }
}

/** @param {HTMLElement} heading */
function keyOf(heading) {
  return /** @type {SortKey} */ (heading.dataset.key);
}

/**
 * Returns a column of figures, all with the decimals that suit the largest, unless that would hide a small one.
 * @param {Row[]} rows
 * @param {FigureKey} key
 */
function figureCells(rows, key) {
  const figures = rows.map((row) => row[key]);
  const largest = Math.max(1, ...figures.map((figure) => figure ?? 0));
  const needed = Math.max(0, ...figures.map((figure) => formatted(figure).split(".")[1]?.length ?? 0));
  const decimals = Math.max(0, Math.min(needed, 4 - Math.floor(Math.log10(largest))));
  const alike = numberFormat({ minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  return figures.map((figure) =>
    element("td", "", figure !== null && figure >= 10 ** -decimals && figure < 1e15 ? alike.format(figure) : formatted(figure)));
}
