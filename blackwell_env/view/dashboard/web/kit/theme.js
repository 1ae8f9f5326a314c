/** Following the notebook's theme, or the system's. */

const SYSTEM = matchMedia("(prefers-color-scheme: dark)");

/**
 * @param {string} theme "automatic", "light" or "dark".
 * @param {boolean} page Whether there is no notebook around the board.
 */
export function isDark(theme, page) {
  if (theme !== "automatic") return theme === "dark";
  const { jpThemeLight, vscodeThemeKind, theme: ofMarimo } = document.body.dataset;
  if (!page && ofMarimo) return ofMarimo === "dark";
  if (!page && vscodeThemeKind) return !vscodeThemeKind.includes("light");
  return !page && jpThemeLight ? jpThemeLight === "false" : SYSTEM.matches;
}

/**
 * @param {() => void} changed
 * @param {AbortSignal} signal Ends the watching.
 */
export function watchTheme(changed, signal) {
  const observer = new MutationObserver(changed);
  observer.observe(document.body, { attributeFilter: ["data-jp-theme-light", "data-vscode-theme-kind", "data-theme"] });
  SYSTEM.addEventListener("change", changed, { signal });
  signal.addEventListener("abort", () => observer.disconnect());
}
