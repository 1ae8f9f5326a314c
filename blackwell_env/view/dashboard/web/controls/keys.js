/** The keys that work anywhere on the board. */

/** @import {Board} from "../types.js" */

/**
 * @param {Board} board
 * @param {AbortSignal} signal
 */
export function listenToKeys(board, signal) {
  const { root } = board;

  /**
   * @param {KeyboardEvent} event
   * @returns {[string, object?] | null}
   */
  function commandOf({ key, shiftKey, target }) {
    const { scene, status } = board.data;
    const onControl = target instanceof Element && target.matches("button, summary");
    if (key === " " && !onControl && board.shows("transport")) return [status.playing ? "pause" : "play"];
    if (key === "ArrowRight" && board.shows("transport")) return ["step", { by: shiftKey ? 10 : 1 }];
    if (key === "ArrowLeft" && board.shows("transport")) return ["step", { by: shiftKey ? -10 : -1 }];
    if (key === "Enter" && !onControl && scene.hand) return ["move"];
    if (key === "h" && scene.hand && board.shows("hint")) return ["hint"];
    return key === "z" && scene.canUndo ? ["undo"] : null;
  }

  /** @param {KeyboardEvent} event */
  function pressed(event) {
    if (event.key === "Escape") root.dispatchEvent(new Event("bw-fold"));
    const typing = event.target instanceof Element && event.target.matches("input, select, textarea");
    if (typing || event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    const command = commandOf(event);
    if (!command) return;
    event.preventDefault();
    event.stopPropagation();
    board.send(...command);
  }

  root.addEventListener("keydown", pressed);
  // A button that was clicked would keep the focus, and Space would press it again.
  root.addEventListener("click", ({ detail, target }) => {
    const clicked = detail > 0 && target instanceof Element && target.closest("button, summary, [type=range]");
    if (clicked) root.focus({ preventScroll: true });
  });
  // So would a menu, whose choice the arrow keys would then change.
  let byMouse = false;
  root.addEventListener("pointerdown", () => (byMouse = true));
  root.addEventListener("keydown", () => (byMouse = false));
  root.addEventListener("change", ({ target }) => {
    if (byMouse && target instanceof HTMLSelectElement) root.focus({ preventScroll: true });
  });
  if (board.data.page) {
    document.addEventListener("keydown", (event) => event.target === document.body && pressed(event), { signal });
  }
}
