// Compares what a view draws with what the CPU says is there.
import { colourTable } from '../../src/picture/colours.ts';

/** No light and no legend, so that a pixel is a colour of the scale; and a scale whose colours all differ. */
export const PLAIN = { lighting: false, legend: false, colours: 'magma' };

const ENTRIES = new Map([...new Uint32Array(colourTable('magma').buffer)].map((colour, entry) => [colour, entry]));

/** The entry of the scale at each pixel, or NaN where a pixel is not wholly of one such colour. */
export const entriesOf = ({ data }) =>
  Float64Array.from(new Uint32Array(data.buffer), (colour) => ENTRIES.get(colour) ?? Number.NaN);

/** Where a value falls on the scale, such that entry n covers n - 0.5 to n + 0.5. */
export function placeOnScale(value, [low, high]) {
  return Math.max(0, Math.min(255, (256 * (value - low)) / (high - low) - 0.5));
}

/**
 * Draws, and compares each pixel with `expected(left, top)`, which is NaN outside. Returns the count of pixels
 * `inside`; `worst`, their largest difference in entries, of which 0.5 is rounding; and `spilt`, the count of painted
 * pixels that are not even next to one inside. A hole makes `worst` NaN.
 */
export async function comparePixels(view, expected) {
  const picture = await view.read();
  const { data, width } = picture;
  const { range } = view.legend;
  const entries = entriesOf(picture);
  const centreOf = (n) => [(n % width) + 0.5, Math.floor(n / width) + 0.5];
  const result = { inside: 0, worst: 0, spilt: 0 };
  entries.forEach((entry, n) => {
    const [left, top] = centreOf(n);
    const value = expected(left, top);
    if (!Number.isNaN(value)) {
      result.inside++;
      result.worst = Math.max(result.worst, Math.abs(entry - placeOnScale(value, range)));
    } else if (data[4 * n + 3] === 255) {
      const near = [-0.1, 0.1].flatMap((dx) => [-0.1, 0.1].map((dy) => expected(left + dx, top + dy)));
      if (near.every(Number.isNaN)) result.spilt++;
    }
  });
  return result;
}

/** From a position on a map to a function's result at the point there. */
export const onMap = (view, f) => (left, top) => f(...view.toData(left, top));
