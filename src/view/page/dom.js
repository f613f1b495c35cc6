// Small helpers. Everything from a drawing goes into the page through them, as text and never as markup.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 */
export function part(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page lacks #${id}`);
  return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Record<string, unknown>} properties
 * @returns {HTMLElementTagNameMap[K]}
 * @param {(Node | string)[]} children
 */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** @param {HTMLCanvasElement} canvas */
export function penOf(canvas) {
  const pen = canvas.getContext("2d");
  if (!pen) throw new Error("this browser cannot draw");
  return pen;
}

/**
 * Leaves a list alone if it is right already, so that it stays open.
 * @param {HTMLSelectElement} select
 * @param {(string | [string, string])[]} choices Each a value, or a value and its label.
 * @param {string} value
 */
export function offer(select, choices, value) {
  const pairs = choices.map((choice) => (typeof choice === "string" ? [choice, choice] : choice));
  if (JSON.stringify(pairs) !== JSON.stringify([...select.options].map((old) => [old.value, old.textContent]))) {
    select.replaceChildren(...pairs.map(([value, label]) => new Option(label, value)));
  }
  select.value = value;
}

/** @param {number} value */
export function brief(value) {
  const rounded = Number(value.toPrecision(3));
  return rounded !== 0 && Math.abs(rounded) < 1e-3 ? rounded.toExponential() : String(rounded);
}

/**
 * @param {Blob} contents
 * @param {string} name
 */
export function download(contents, name) {
  const href = URL.createObjectURL(contents);
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
