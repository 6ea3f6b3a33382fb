// `#canvas` in a page or a worker: the browser's own text, painting and PNG, which cost no download.
import type { Paint } from './colours.ts';
import { FONT_FAMILY, inPixels, type Shape } from './drawing.ts';
import type { Picture } from './picture.ts';

const contextOf = (width: number, height: number) =>
  new OffscreenCanvas(width, height).getContext('2d', {
    willReadFrequently: true,
  }) as OffscreenCanvasRenderingContext2D;
const fontOf = (size: number, isBold = false) => `${isBold ? 'bold ' : ''}${size}px ${FONT_FAMILY}`;
const css = (paint: Paint) => `rgba(${paint})`;

let ruler: OffscreenCanvasRenderingContext2D | undefined;

export function measureText(text: string, size: number, isBold = false): number {
  ruler ??= contextOf(1, 1);
  ruler.font = fontOf(size, isBold);
  return ruler.measureText(text).width;
}

/** A browser finds some font for each character. */
export const missingCharacters = (_text: string): string[] => [];

/** A page cannot read its fonts, so its SVG only names them. */
export const fontFace = (_text: string, _isBold: boolean) => '';

/** Paints shapes on a clear picture that has `ratio` pixels to a CSS pixel. */
export function paintShapes(shapes: readonly Shape[], width: number, height: number, ratio: number): Picture {
  const context = Object.assign(contextOf(width, height), { lineCap: 'round', lineJoin: 'round' } as const);
  for (const shape of shapes) {
    if (shape.fill) context.fillStyle = css(shape.fill);
    if ('text' in shape) {
      context.font = fontOf(shape.size * ratio, shape.isBold);
      context.translate(shape.x * ratio, shape.y * ratio);
      context.rotate(shape.angle ?? 0);
      context.fillText(shape.text, -shape.anchor * context.measureText(shape.text).width, 0);
      context.resetTransform();
      continue;
    }
    const path = inPixels(shape, ratio);
    context.beginPath();
    for (const line of path.lines) {
      context.moveTo(line[0], line[1]);
      for (let at = 2; at < line.length; at += 2) context.lineTo(line[at], line[at + 1]);
    }
    if (path.fill) context.fill();
    if (path.stroke) Object.assign(context, { strokeStyle: css(path.stroke), lineWidth: path.width }).stroke();
  }
  return context.getImageData(0, 0, width, height);
}

export async function pngOf({ data, width, height }: Picture): Promise<Uint8Array> {
  const context = contextOf(width, height);
  context.putImageData(new ImageData(new Uint8ClampedArray(data), width, height), 0, 0);
  return new Uint8Array(await (await context.canvas.convertToBlob()).arrayBuffer());
}
