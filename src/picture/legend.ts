// The small legend that is laid over or beside a plain picture. A figure has its own, in src/view/figure.
import { measureText, paintShapes } from '#canvas';
import { clamp } from '../core/numbers.ts';
import type { Colour } from './colours.ts';
import { CAPITAL_SHARE, wrap } from './drawing.ts';
import { canLetter } from './font.ts';
import { blankPicture, drawPicture, drawText, fillBox, type Picture, textWidth } from './picture.ts';
import { barColour, barPlace, barTicks, type Legend } from './scale.ts';

const PAPER: Colour = [255, 255, 255];
const INK: Colour = [34, 34, 34];

/** A way to write text, whose `size` is the height of capitals. */
interface Face {
  width(text: string, size: number): number;
  draw: typeof drawText;
}

const STROKES: Face = { width: textWidth, draw: drawText };
const TYPE: Face = {
  width: (text, size) => Math.ceil(measureText(text, size / CAPITAL_SHARE)),
  draw(picture, text, left, top, size, colour) {
    const shape = { text, x: size, y: 2 * size, size: size / CAPITAL_SHARE, anchor: 0, fill: [...colour, 1] } as const;
    const painted = paintShapes([shape], TYPE.width(text, size) + 2 * size, 3 * size, 1);
    drawPicture(picture, painted, Math.round(left) - size, Math.round(top) - size);
  },
};

/** Strokes need no font to be loaded, and are the same everywhere, so they serve wherever they have every character. */
const faceFor = (...texts: string[]) => (texts.every(canLetter) ? STROKES : TYPE);

/** The height of capitals that suits a picture, which is also the unit of its margins. */
const textSize = ({ width, height }: Picture) => (Math.min(width, height) < 500 ? 9 : 12 * Math.ceil(height / 1200));

const linesOf = (face: Face, text: string, size: number, room: number, most: number) =>
  wrap(text, room, most, (line) => face.width(line, size), '...');

/** A bar with its ticks and label, on a clear ground. The label widens it only to `widest`, and then takes more lines. */
function legendPicture(legend: Legend, height: number, size: number, widest: number, face: Face): Picture {
  const { label = '', beyond = [false, false] } = legend;
  const most = Math.floor(height / (4 * size));
  const longestWord = Math.max(...label.split(/\s+/, 100).map((word) => face.width(word.slice(0, 100), size)));
  const narrow = linesOf(face, label, size, Math.max(12 * size, Math.min(longestWord, widest)), 4);
  const isShort = narrow.length <= Math.min(most, 3);
  const caption = isShort ? narrow : linesOf(face, label, size, Math.max(12 * size, widest), most);
  const [bar, labels] = [Math.round(1.5 * size), Math.round(3.4 * size)];
  const top = size * (1 + 2 * caption.length) + (beyond[1] ? size : 0);
  const length = Math.max(2, height - top - size - (beyond[0] ? size : 0));
  const ticks = barTicks(legend, clamp(length / (4 * size), 2, 7));
  const width = Math.max(
    size + 1,
    ...caption.map((line) => size + face.width(line, size)),
    ...ticks.map((tick) => labels + face.width(tick.label, size)),
  );
  const picture = { data: new Uint8Array(4 * (width + size) * height), width: width + size, height };

  fillBox(picture, [size - 1, top - 1, bar + 2, length + 2], INK);
  for (let row = 0; row < length; row++)
    fillBox(picture, [size, top + row, bar, 1], barColour(legend, 1 - (row + 0.5) / length));
  for (const end of [0, 1].filter((each) => beyond[each])) {
    for (let row = 0; row < size; row++) {
      const [inset, y] = [
        Math.round(((row + 1) * bar) / size / 2),
        end ? top - 2 - row : top + Math.ceil(length) + 1 + row,
      ];
      fillBox(picture, [size + inset - 1, y, bar + 2 - 2 * inset, 1], INK);
      fillBox(picture, [size + inset, y, bar - 2 * inset, 1], barColour(legend, end));
    }
  }
  for (const tick of ticks) {
    const y = top + Math.round((1 - barPlace(legend, tick.value)) * (length - 1));
    fillBox(picture, [size + bar, y, Math.round(size / 2), 1], INK);
    face.draw(picture, tick.label, labels, y - size / 2, size, INK);
  }
  for (const [row, line] of caption.entries()) face.draw(picture, line, size, size * (1 + 2 * row), size, INK);
  return picture;
}

/** A legend on a pale panel, with capitals `size` pixels high. Its label may make it as wide as `widest`. */
export function legendPanel(legend: Legend, height: number, size: number, widest = 30 * size): Picture {
  const tall = clamp(height - 2 * size, 4 * size, 26 * size);
  const content = legendPicture(legend, tall, size, widest - 2 * size, faceFor(legend.label ?? ''));
  const panel = { ...content, data: new Uint8Array(content.data.length) };
  fillBox(panel, [0, 0, panel.width, panel.height], PAPER, 0.85);
  drawPicture(panel, content, 0, 0);
  return panel;
}

/** A larger picture on white, with lines of text above the given one and the legend beside it. Nothing is covered. */
export function frameWithLegend(picture: Picture, legend: Legend, heading: readonly string[] = []): Picture {
  const size = textSize(picture);
  const face = faceFor(legend.label ?? '', ...heading);
  const panel = legendPicture(legend, Math.max(picture.height, 14 * size), size, 0, face);
  const left = picture.width + 2 * size;
  const wanted = Math.max(0, ...heading.map((line) => face.width(line.slice(0, 1000), size))) + 2 * size;
  const width = Math.max(left + panel.width, Math.min(wanted, 60 * size));
  const lines = heading.flatMap((line) => linesOf(face, line, size, width - 2 * size, 8));
  const top = size * (1 + 2 * lines.length);
  const framed = blankPicture(width, top + panel.height + size, PAPER);
  for (const [row, line] of lines.entries()) face.draw(framed, line, size, size * (1 + 2 * row), size, INK);
  drawPicture(framed, picture, size, top);
  drawPicture(framed, panel, left, top);
  return framed;
}
