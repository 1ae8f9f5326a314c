/** Making and changing elements. Text only ever becomes a text node or an attribute's value, never markup. */

/** @typedef {Record<string, string | number | boolean | null | undefined>} Attributes */

const SVG = "http://www.w3.org/2000/svg";

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string | Attributes} [attributes] A string is the class.
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  setAttributes(made, typeof attributes === "string" ? { class: attributes } : attributes);
  made.append(...children);
  return made;
}

/**
 * @param {string} tag
 * @param {Attributes} [attributes]
 * @param {...Node} children
 */
export function shape(tag, attributes = {}, ...children) {
  const made = document.createElementNS(SVG, tag);
  setAttributes(made, attributes);
  made.append(...children);
  return made;
}

/**
 * Set those that differ. False, null and undefined take an attribute away.
 * @param {Element} target
 * @param {Attributes} attributes
 */
export function setAttributes(target, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    const text = value === false || value == null ? null : value === true ? "" : String(value);
    if (text === target.getAttribute(name)) continue;
    if (text === null) target.removeAttribute(name);
    else target.setAttribute(name, text);
  }
}

/**
 * @param {Element} target
 * @param {string} text
 */
export function setText(target, text) {
  if (target.textContent !== text) target.textContent = text;
}

/**
 * @param {Element} target
 * @param {unknown} shown
 */
export function show(target, shown) {
  setAttributes(target, { hidden: !shown });
}

/**
 * @param {Node | string | (Node | string)[]} content
 * @param {() => void} act
 * @param {Attributes} [attributes]
 */
export function button(content, act, attributes = {}) {
  const made = element("button", { type: "button", ...attributes }, ...[content].flat());
  made.addEventListener("click", () => act());
  return made;
}

/**
 * @param {string} label
 * @param {(value: string) => void} act
 */
export function menu(label, act) {
  const made = element("select", { "aria-label": label });
  made.addEventListener("change", () => act(made.value));
  return made;
}

/**
 * @param {HTMLSelectElement} select
 * @param {{value: string, options: string[]}} choice With no options, the value is the only one.
 * @param {string[]} [labels]
 */
export function setMenu(select, { value, options }, labels) {
  const values = options.length ? options : [value];
  const wanted = values.map((one, i) => new Option(labels?.[i] ?? one, one));
  const same = (/** @type {HTMLOptionElement} */ one, /** @type {number} */ i) => one.isEqualNode(select.options[i]);
  if (wanted.length !== select.length || !wanted.every(same)) select.replaceChildren(...wanted);
  select.value = value;
  select.disabled = values.length < 2;
}

/**
 * A box whose text is handed over on Enter or on leaving it. JupyterLab swallows the change event that Enter causes.
 * @param {Attributes} attributes
 * @param {(text: string) => void} act
 */
export function textBox(attributes, act) {
  const input = element("input", { type: "text", ...attributes });
  let edited = false;
  function commit() {
    if (!edited) return;
    edited = false;
    act(input.value);
  }
  input.addEventListener("input", () => (edited = true));
  input.addEventListener("keydown", ({ key, isComposing }) => key === "Enter" && !isComposing && commit());
  input.addEventListener("blur", commit);

  /** @param {string} text Shown unless the user is typing, or has selected the old text to type over it. */
  function set(text) {
    const selecting = input.matches(":focus") && input.selectionStart !== input.selectionEnd;
    if (!edited && !selecting && input.value !== text) input.value = text;
  }
  return { input, set };
}

/** A test that passes when any of its arguments is not what it was last time. */
export function watcher() {
  /** @type {unknown[] | null} */
  let last = null;
  return (/** @type {unknown[]} */ ...now) => {
    const changed = !last || now.some((one, i) => one !== last?.[i]);
    last = now;
    return changed;
  };
}

/** Draws into an SVG element afresh for each frame, and reuses the last frame's shapes to do so. */
export class Pen {
  /** @param {Element} parent */
  constructor(parent) {
    this.parent = parent;
    /** @type {{node: Element, names: string}[]} */
    this.shapes = [];
    this.count = 0;
  }

  /**
   * @param {string} tag
   * @param {Attributes} attributes
   * @param {string} [text]
   */
  put(tag, attributes, text) {
    const names = `${tag} ${Object.keys(attributes)}`;
    const old = this.shapes[this.count];
    if (old?.names !== names) {
      const node = shape(tag);
      if (old) old.node.replaceWith(node);
      else this.parent.append(node);
      this.shapes[this.count] = { node, names };
    }
    const { node } = this.shapes[this.count++];
    setAttributes(node, attributes);
    if (text !== undefined) setText(node, text);
  }

  /**
   * @param {string} kind The class, without its prefix.
   * @param {string} d
   * @param {number} [opacity]
   */
  path(kind, d, opacity = 1) {
    this.put("path", { class: `bw-${kind}`, d, opacity: opacity.toFixed(2) });
  }

  /**
   * @param {string} kind
   * @param {number[]} at
   * @param {string} text
   * @param {string} [anchor]
   */
  text(kind, [x, y], text, anchor = "middle") {
    this.put("text", { class: `bw-${kind}`, x: x.toFixed(1), y: y.toFixed(1), "text-anchor": anchor }, text);
  }

  /** End the frame, and remove what it did not use. */
  finish() {
    for (const { node } of this.shapes.splice(this.count)) node.remove();
    this.count = 0;
  }
}
