import { clamp } from '../core/numbers.ts';
import { type Colour, type ColourScale, colourTable, tableEntry } from './colours.ts';
import { blankPicture, drawPicture, drawText, fillBox, type Picture, textWidth } from './picture.ts';
import { roundTicks } from './ticks.ts';

/** What the colours of a picture mean. */
export interface Legend {
  readonly scale: ColourScale;
  /** The values at the two ends of the scale. */
  readonly range: readonly [low: number, high: number];
  /** A word or two above the bar. */
  readonly label?: string;
}

const PAPER: Colour = [255, 255, 255];
const INK: Colour = [34, 34, 34];

/** The height of capitals that suits a picture, which is also the unit of its margins. */
const textSize = ({ width, height }: Picture) => (Math.min(width, height) < 500 ? 9 : 12 * Math.ceil(height / 1200));

function shortened(text: string, size: number, width: number): string {
  let kept = text.slice(0, Math.max(1, width));
  if (kept === text && textWidth(text, size) <= width) return text;
  while (kept && textWidth(`${kept}...`, size) > width) kept = kept.slice(0, -1);
  return `${kept}...`;
}

/** A bar with its ticks and label, on a clear ground. */
function legendPicture({ scale, range: [low, high], label = '' }: Legend, height: number, size: number): Picture {
  const top = label ? 3 * size : size;
  const length = Math.max(2, height - top - size);
  const ticks = roundTicks(low, high, clamp(length / (4 * size), 2, 7));
  const caption = shortened(label, size, 12 * size);
  const [bar, labels] = [Math.round(1.5 * size), Math.round(3.4 * size)];
  const width = Math.max(size + textWidth(caption, size), ...ticks.map((tick) => labels + textWidth(tick.label, size)));
  const picture = { data: new Uint8Array(4 * (width + size) * height), width: width + size, height };

  const table = colourTable(scale);
  fillBox(picture, [size - 1, top - 1, bar + 2, length + 2], INK);
  for (let row = 0; row < length; row++) {
    const entry = tableEntry(high - ((row + 0.5) / length) * (high - low), low, high);
    fillBox(picture, [size, top + row, bar, 1], table.subarray(4 * entry));
  }
  for (const tick of ticks) {
    const y = top + Math.round((high > low ? (high - tick.value) / (high - low) : 0.5) * (length - 1));
    fillBox(picture, [size + bar, y, Math.round(size / 2), 1], INK);
    drawText(picture, tick.label, labels, y - size / 2, size, INK);
  }
  drawText(picture, caption, size, size, size, INK);
  return picture;
}

/** A legend on a pale panel, for a picture of the given height, with capitals `size` pixels high. */
export function legendPanel(legend: Legend, height: number, size: number): Picture {
  const content = legendPicture(legend, clamp(height - 2 * size, 4 * size, 26 * size), size);
  const panel = { ...content, data: new Uint8Array(content.data.length) };
  fillBox(panel, [0, 0, panel.width, panel.height], PAPER, 0.85);
  drawPicture(panel, content, 0, 0);
  return panel;
}

/** A larger picture on white, with lines of text above the given one and the legend beside it. Nothing is covered. */
export function frameWithLegend(picture: Picture, legend: Legend, heading: readonly string[] = []): Picture {
  const size = textSize(picture);
  const top = size * (1 + 2 * heading.length);
  const panel = legendPicture(legend, Math.max(picture.height, 14 * size), size);
  const left = picture.width + 2 * size;
  const wanted = Math.max(0, ...heading.map((line) => textWidth(line, size))) + 2 * size;
  const width = Math.max(left + panel.width, Math.min(wanted, 60 * size));
  const framed = blankPicture(width, top + panel.height + size, PAPER);
  for (const [row, line] of heading.entries()) {
    drawText(framed, shortened(line, size, width - 2 * size), size, size * (1 + 2 * row), size, INK);
  }
  drawPicture(framed, picture, size, top);
  drawPicture(framed, panel, left, top);
  return framed;
}
