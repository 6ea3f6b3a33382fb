// Lines and text as data, in CSS pixels from the top left corner. svg.ts writes them, and `#canvas` paints them.
import type { Paint } from './colours.ts';
import type { Box } from './picture.ts';

/** Arimo has the widths of Arial and Helvetica, so text that was measured in one fits in the others. */
export const FONT_FAMILY = "Arimo, 'Liberation Sans', Arial, Helvetica, sans-serif";
/** The height of capitals and digits, as a share of the font's size. */
export const CAPITAL_SHARE = 0.7;

export interface Path {
  /** Each is flat: `[x0, y0, x1, y1, ...]`. Ends and joins are round. */
  readonly lines: readonly (readonly number[])[];
  readonly fill?: Paint;
  readonly stroke?: Paint;
  readonly width?: number;
  /** For level and upright lines, which are moved onto whole pixels when painted. */
  readonly isCrisp?: boolean;
}

export interface Text {
  readonly text: string;
  /** The anchor, on the baseline. */
  readonly x: number;
  readonly y: number;
  readonly size: number;
  readonly fill: Paint;
  /** The share of the text that lies before the anchor. */
  readonly anchor: 0 | 0.5 | 1;
  /** Radians clockwise, about the anchor. */
  readonly angle?: number;
  readonly isBold?: boolean;
}

export type Shape = Path | Text;

/** Named groups of shapes, of which later ones cover earlier ones. */
export type Drawing = Record<string, readonly Shape[]>;

export function outlineOf([left, top, width, height]: Box): number[] {
  return [left, top, left + width, top, left + width, top + height, left, top + height, left, top];
}

/** A path in the pixels of a picture that has `ratio` of them to a CSS pixel. */
export function inPixels(path: Path, ratio: number): Path & { width: number } {
  const scaled = (path.width ?? 1) * ratio;
  const width = path.isCrisp ? Math.max(1, Math.round(scaled)) : scaled;
  const half = path.stroke ? width / 2 : 0;
  const place = (at: number) => (path.isCrisp ? Math.round(at * ratio - half) + half : at * ratio);
  return { ...path, width, lines: path.lines.map((line) => line.map(place)) };
}

/**
 * Breaks text into lines no wider than `room`: at its own line breaks, then at spaces, and within a word only if it must.
 * What does not fit in `most` lines is left out, and `ellipsis` shows where.
 */
export function wrap(text: string, room: number, most: number, widthOf: (text: string) => number, ellipsis = '…') {
  const lines: string[] = [];
  // No line holds more characters than pixels.
  const longestFit = (characters: string[], tail = '') => {
    let [low, high] = [0, Math.min(characters.length, Math.ceil(room))];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (widthOf(characters.slice(0, middle).join('') + tail) <= room) low = middle;
      else high = middle - 1;
    }
    return low;
  };
  for (const paragraph of text.trim()
    ? text
        .trim()
        .normalize()
        .split(/\r\n|[\n\r]/)
    : []) {
    let rest = [...paragraph.replace(/\p{Cc}/gu, ' ').trim()];
    do {
      if (lines.length >= Math.max(1, most)) {
        const last = [...(lines.pop() as string)];
        return [...lines, last.slice(0, longestFit(last, ellipsis)).join('') + ellipsis];
      }
      const fit = Math.max(1, longestFit(rest));
      const space = fit < rest.length ? rest.lastIndexOf(' ', fit) : -1;
      lines.push(rest.slice(0, space > 0 ? space : fit).join(''));
      rest = rest.slice(space > 0 ? space + 1 : fit);
    } while (rest.length > 0);
  }
  return lines;
}
