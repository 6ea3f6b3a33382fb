// A figure's type size and ink, and the shapes made with them.
import { measureText } from '#canvas';
import { isDark, type Paint, parsePaint } from '../../picture/colours.ts';
import { CAPITAL_SHARE, type Path, type Text, wrap } from '../../picture/drawing.ts';

export const DARK_INK: Paint = [28, 30, 34, 1];
export const WHITE: Paint = [255, 255, 255, 1];
/** From one baseline to the next, in sizes of the type. */
export const LEADING = 1.3;

export const faded = ([red, green, blue]: ArrayLike<number> & Iterable<number>, opacity: number): Paint => [
  red,
  green,
  blue,
  opacity,
];

export class Pen {
  /** The size of ordinary text in CSS pixels, which is also the unit of margins. */
  readonly em: number;
  /** The size of the numbers on ticks. */
  readonly small: number;
  readonly hairline: number;
  readonly ink: Paint;
  /** The background, or white if that is clear. */
  readonly paper: Paint;

  constructor({ width, height }: { width: number; height: number }, background: string) {
    const paint = parsePaint(background) as Paint;
    this.em = Math.max(width, height) < 500 ? 11 : Math.max(14, Math.round(Math.sqrt(width * height) / 62));
    this.small = 0.9 * this.em;
    this.hairline = Math.max(1, this.em / 14);
    this.paper = paint[3] < 0.5 ? WHITE : faded(paint, 1);
    this.ink = isDark(this.paper, 0.45) ? [236, 238, 242, 1] : DARK_INK;
  }

  /** The width of the widest of some tick labels. */
  widest(labels: readonly string[]): number {
    return Math.max(0, ...labels.map((label) => measureText(label, this.small)));
  }

  wrap(text: string, room: number, most: number, size = this.em, isBold = false): string[] {
    return wrap(text, room, Math.floor(most), (line) => measureText(line, size, isBold));
  }

  /** Text whose capitals are centred on a point, across the line of writing. */
  text(text: string, x: number, y: number, style: Partial<Text> = {}): Text {
    const { size = this.small, angle = 0 } = style;
    const drop = (CAPITAL_SHARE * size) / 2;
    return {
      text,
      size,
      anchor: 0.5,
      fill: this.ink,
      ...style,
      x: x - drop * Math.sin(angle),
      y: y + drop * Math.cos(angle),
    };
  }

  /** Lines of text as a block, centred on a point. */
  block(lines: readonly string[], x: number, y: number, style: Partial<Text> = {}): Text[] {
    const { size = this.em, angle = 0 } = style;
    return lines.map((line, row) => {
      const down = (row - (lines.length - 1) / 2) * LEADING * size;
      return this.text(line, x - down * Math.sin(angle), y + down * Math.cos(angle), { size, ...style });
    });
  }

  rule(lines: Path['lines'], isCrisp = true): Path {
    return { lines, stroke: this.ink, width: this.hairline, isCrisp };
  }
}
