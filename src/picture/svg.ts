import { fontFace } from '#canvas';
import type { Paint } from './colours.ts';
import { type Drawing, FONT_FAMILY, type Shape } from './drawing.ts';
import type { Box } from './picture.ts';

/** A PNG that fills a box. */
export interface Image {
  readonly png: Uint8Array;
  readonly box: Box;
}

const ANCHORS = ['start', 'middle', 'end'];

const number = (value: number) => String(Math.round(100 * value) / 100);

/** Characters that XML cannot hold in any form become spaces. */
const escaped = (text: string) =>
  text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ').replace(/[&<>]/g, (mark) => `&${ENTITIES[mark]};`);
const ENTITIES: Record<string, string> = { '&': 'amp', '<': 'lt', '>': 'gt' };

function paint(name: string, colour?: Paint): string {
  if (!colour) return '';
  const hex = [0, 1, 2].map((k) => Math.round(colour[k]).toString(16).padStart(2, '0')).join('');
  return ` ${name}="#${hex}"${colour[3] < 1 ? ` ${name}-opacity="${number(colour[3])}"` : ''}`;
}

function element(shape: Shape): string {
  if ('lines' in shape) {
    const steps = shape.lines.map((line) => `M${line.slice(0, 2).map(number)}L${line.slice(2).map(number).join(' ')}`);
    const stroke = shape.stroke ? `${paint('stroke', shape.stroke)} stroke-width="${number(shape.width ?? 1)}"` : '';
    return steps.length > 0 ? `<path d="${steps.join('')}"${paint('fill', shape.fill)}${stroke}/>\n` : '';
  }
  const [x, y] = [shape.x, shape.y].map(number);
  const turn = shape.angle ? ` transform="rotate(${number((shape.angle * 180) / Math.PI)} ${x} ${y})"` : '';
  const font = `font-size="${number(shape.size)}"${shape.isBold ? ' font-weight="bold"' : ''}`;
  const style = `${font} text-anchor="${ANCHORS[2 * shape.anchor]}"${paint('fill', shape.fill)}`;
  return `<text x="${x}" y="${y}" ${style}${turn}>${escaped(shape.text)}</text>\n`;
}

function groups(drawing: Drawing): string {
  const filled = Object.entries(drawing).filter(([, shapes]) => shapes.length > 0);
  return filled.map(([name, shapes]) => `<g class="${name}">\n${shapes.map(element).join('')}</g>\n`).join('');
}

/** SVG 1.1 names an image by `xlink:href`, which is all that some word processors read. */
function image({ png, box: [x, y, width, height] }: Image): string {
  let bytes = '';
  for (let at = 0; at < png.length; at += 4096) bytes += String.fromCharCode(...png.subarray(at, at + 4096));
  const place = `x="${number(x)}" y="${number(y)}" width="${number(width)}" height="${number(height)}"`;
  return `<image ${place} preserveAspectRatio="none" xlink:href="data:image/png;base64,${btoa(bytes)}"/>\n`;
}

function fonts(shapes: readonly Shape[]): string {
  const textIn = (isBold: boolean) =>
    shapes.map((shape) => ('text' in shape && !shape.isBold !== isBold ? shape.text : '')).join('');
  const css = [false, true].map((isBold) => fontFace(textIn(isBold), isBold)).join('');
  return css && `<style>${css}</style>\n`;
}

/** An SVG document of an image between two drawings. */
export function writeSvg([width, height]: number[], title: string, under: Drawing, middle: Image, over: Drawing) {
  return [
    '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"',
    ` width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="${FONT_FAMILY}"`,
    ' fill="none" stroke-linecap="round" stroke-linejoin="round" xml:space="preserve">\n',
    title ? `<title>${escaped(title)}</title>\n` : '',
    fonts(Object.values(over).flat()),
    groups(under),
    image(middle),
    groups(over),
    '</svg>\n',
  ].join('');
}
