/** Figures for people, written as Python's side writes them. */

/** JSON has no infinity, so Python sends a number above this. */
export const INFINITE = 1e300;
const WHOLE = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });

/** @param {number} value */
export const whole = (value) => WHOLE.format(value);

/** @param {number} share */
export const percent = (share) => `${Math.round(100 * share)}%`;

/**
 * @param {number | null | undefined} value
 * @param {number} [digits]
 */
export function figure(value, digits = 3) {
  if (value == null) return "–";
  const size = Math.abs(value);
  if (size >= INFINITE) return "∞";
  const rounded = Number(value.toPrecision(digits));
  const extreme = size !== 0 && (size >= 1e7 || size < 1e-4);
  const text = extreme ? rounded.toExponential() : size >= 1000 ? whole(value) : String(rounded);
  return text.replaceAll("-", "−");
}

/**
 * About `count` round values between two ends.
 * @param {number} low
 * @param {number} high
 * @param {number} count
 */
export function ticks(low, high, count) {
  const rough = (high - low) / Math.max(count, 1);
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= rough) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}
