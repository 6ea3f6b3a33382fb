import { decode } from 'fast-png';

/** What an element shows, as `at(left, top)`, which gives red, green and blue. */
export async function screenOf(locator) {
  const { data, width, height, channels } = decode(await locator.screenshot());
  const at = (left, top) => {
    const start = channels * (Math.floor(top) * width + Math.floor(left));
    return [...data.slice(start, start + 3)];
  };
  return { width, height, at };
}

/** Darker than the paper of a light page. */
export const isInked = (colour) => Math.min(...colour) < 235;

/** The box of the largest inked patch that crosses the middle row, as [left, top, width, height]. */
export function inkedBox({ width, height, at }) {
  const longestRun = (length, colourAt) => {
    // A white dot may interrupt a run.
    const marks = Array.from({ length }, (_, n) => Number(isInked(colourAt(n)))).join('');
    const [longest] = [...marks.matchAll(/1(0{0,3}1)*/g)].sort((a, b) => b[0].length - a[0].length);
    return longest ? [longest.index, longest[0].length] : [0, 0];
  };
  const [left, across] = longestRun(width, (n) => at(n, height / 2));
  const [top, down] = longestRun(height, (n) => at(left + across / 2, n));
  return [left, top, across, down];
}
