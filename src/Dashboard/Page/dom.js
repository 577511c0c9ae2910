/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
export function byId(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new TypeError(`The page has no ${type.name} #${id}.`);
  return found;
}

/**
 * An element whose strings stay text, whatever they look like.
 * @param {string} tag
 * @param {...(Node | string)} children
 */
export function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/** @type {WeakMap<HTMLElement, string>} */
const shown = new WeakMap();

/**
 * Shows markup that the server has drawn and escaped. Markup that is already there stays, and so does its selection.
 * @param {HTMLElement} panel
 * @param {string} markup
 */
export function fill(panel, markup) {
  if (shown.get(panel) !== markup) panel.innerHTML = markup;
  shown.set(panel, markup);
}

const digits = new Intl.NumberFormat("en", {
  maximumSignificantDigits: 4,
  maximumFractionDigits: 0,
  roundingPriority: "morePrecision",
});

/** @param {number | null} value */
export function number(value) {
  return value === null ? "n/a" : digits.format(value);
}
