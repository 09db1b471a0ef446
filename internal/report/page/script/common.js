// The files of this folder are joined in the order of their names into one script, so they share one scope.
/* exported byId, element, formatted, route */

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
function byId(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${kind.name} #${id}`);
  return found;
}

/**
 * Makes an element. Strings become text, never markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/**
 * Returns a format that rounds as Go does.
 * @param {Intl.NumberFormatOptions} digits
 */
function numberFormat(digits) {
  return new Intl.NumberFormat("en", { roundingMode: "halfEven", ...digits });
}

const fiveDigits = numberFormat({ maximumSignificantDigits: 5 });
const wholeDigits = numberFormat({ maximumFractionDigits: 0 });

/**
 * Writes a figure as the rest of the page does.
 * @param {number | null} figure
 */
function formatted(figure) {
  if (figure === null) return "unlimited";
  if (figure !== 0 && (figure < 1e-4 || figure >= 1e15)) return Number(figure.toPrecision(5)).toExponential();
  return (figure < 1e4 ? fiveDigits : wholeDigits).format(figure);
}

/**
 * Says where a row lies. Each name is isolated, so that right-to-left names do not turn the arrow round.
 * @param {Row} row
 * @returns {(Node | string)[]}
 */
function route(row) {
  if (row.junction) return ["junction"];
  return [element("bdi", "", row.from ?? ""), row.twoWay ? " ↔ " : " → ", element("bdi", "", row.to ?? "")];
}
