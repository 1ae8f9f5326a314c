/** Keeping what floats over a page in sight. A notebook scrolls in a box of its own, where `sticky` does nothing. */

/**
 * Keep telling `floating` how much of `page` is out of sight, in --bw-unseen-above and --bw-unseen-below.
 * @param {HTMLElement} floating
 * @param {Element} page
 * @param {AbortSignal} signal Ends the watching.
 */
export function keepInSight(floating, page, signal) {
  const observer = new IntersectionObserver(measured, { threshold: Array.from({ length: 21 }, (_, i) => i / 20) });

  /** @param {IntersectionObserverEntry[]} entries */
  function measured(entries) {
    const { boundingClientRect: whole, intersectionRect: seen, isIntersecting } = entries[entries.length - 1];
    floating.style.setProperty("--bw-unseen-above", `${isIntersecting ? seen.top - whole.top : 0}px`);
    floating.style.setProperty("--bw-unseen-below", `${isIntersecting ? whole.bottom - seen.bottom : 0}px`);
  }

  // A page that is taller than the window passes no threshold while it scrolls.
  function measureAgain() {
    observer.disconnect();
    observer.observe(page);
  }

  measureAgain();
  document.addEventListener("scroll", measureAgain, { capture: true, passive: true, signal });
  signal.addEventListener("abort", () => observer.disconnect());
}
