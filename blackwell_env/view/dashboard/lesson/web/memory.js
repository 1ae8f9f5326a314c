/** The student's progress, in the browser's storage. Each step has a key of its own, so two tabs do not undo each other. */

const PREFIX = "blackwell-lesson/";

/**
 * A browser may forbid storage, or have none left. The lesson then remembers for as long as its kernel lives.
 * @template Value
 * @param {() => Value} use
 */
function ifAllowed(use) {
  try {
    return use();
  } catch {
    return undefined;
  }
}

const keys = () => ifAllowed(() => Object.keys(localStorage).filter((key) => key.startsWith(PREFIX))) ?? [];

/** @param {string} name */
export const recall = (name) => ifAllowed(() => JSON.parse(localStorage.getItem(PREFIX + name) ?? ""));

/** @type {(name: string, value: unknown) => void} */
export const keep = (name, value) => ifAllowed(() => localStorage.setItem(PREFIX + name, JSON.stringify(value)));

export function recallAll() {
  const names = keys().map((key) => key.slice(PREFIX.length));
  return Object.fromEntries(names.map((name) => [name, recall(name)]));
}

export function forgetAll() {
  for (const key of keys()) localStorage.removeItem(key);
}
