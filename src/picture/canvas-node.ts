// `#canvas` in Node, which has none: text is set in Arimo, whose outlines opentype.js reads.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Font, Glyph } from 'opentype.js';
import { inPixels, type Shape, type Text } from './drawing.ts';
import type { Picture } from './picture.ts';
import { Rasteriser } from './rasteriser.ts';

const FILES = ['400Regular/Arimo_400Regular', '700Bold/Arimo_700Bold'];
const CURVE_STEPS = 6;

const fonts: Font[] = [];
const opentype = (): typeof import('opentype.js') => createRequire(import.meta.url)('opentype.js');

/** Loaded at the first text, and synchronously, since a view's layout must be known as soon as it is set. */
function fontOf(isBold = false): Font {
  if (!fonts[Number(isBold)]) {
    const require = createRequire(import.meta.url);
    const bytes = readFileSync(require.resolve(`@expo-google-fonts/arimo/${FILES[Number(isBold)]}.ttf`));
    fonts[Number(isBold)] = opentype().parse(new Uint8Array(bytes).buffer, { lowMemory: true });
  }
  return fonts[Number(isBold)];
}

/** The glyphs of a line, where each starts, and the line's width. */
function typeset(text: string, size: number, isBold?: boolean) {
  const font = fontOf(isBold);
  const placed: { glyph: Glyph; left: number }[] = [];
  let width = 0;
  for (const character of text.normalize()) {
    const [glyph, before] = [font.charToGlyph(character), placed.at(-1)?.glyph];
    if (before) width += (font.getKerningValue(before, glyph) * size) / font.unitsPerEm;
    placed.push({ glyph, left: width });
    // A missing character keeps a whole square, for the font that an SVG's reader will find for it.
    width += glyph.index > 0 ? ((glyph.advanceWidth ?? 0) * size) / font.unitsPerEm : size;
  }
  return { placed, width };
}

export const measureText = (text: string, size: number, isBold = false) => typeset(text, size, isBold).width;

/** The characters that are painted as empty boxes. */
export function missingCharacters(text: string): string[] {
  const unusual = new Set(text.normalize().match(/[^\p{ASCII}\s]/gu));
  return [...unusual].filter((character) => !fontOf().charToGlyphIndex(character));
}

/** Clears the dates in a font's `head` table, and the checksums that follow them, so that a figure's bytes never vary. */
function undated(font: Buffer): Buffer {
  const entry = font.indexOf('head');
  const table = font.readUInt32BE(entry + 8);
  return font
    .fill(0, entry + 4, entry + 8)
    .fill(0, table + 8, table + 12)
    .fill(0, table + 20, table + 36);
}

/** CSS that holds the glyphs of some text, so that an SVG keeps its layout in a browser with no font of these widths. */
export function fontFace(text: string, isBold: boolean): string {
  if (!text) return '';
  const { Font, Glyph } = opentype();
  const font = fontOf(isBold);
  const codes = [...new Set(text.normalize())]
    .filter((character) => font.charToGlyphIndex(character))
    .map((character) => character.codePointAt(0) as number);
  if (codes.length === 0) return '';
  const glyphs = [0, ...codes.sort((a, b) => a - b)].map((unicode) => {
    const { path, advanceWidth } = unicode ? font.charToGlyph(String.fromCodePoint(unicode)) : font.glyphs.get(0);
    return new Glyph({ name: unicode ? `u${unicode}` : '.notdef', unicode: unicode || undefined, path, advanceWidth });
  });
  const { unitsPerEm, ascender, descender } = font;
  const notices = { copyright: font.getEnglishName('copyright'), license: 'SIL Open Font License 1.1' };
  const names = { familyName: 'Arimo', styleName: isBold ? 'Bold' : 'Regular', ...notices };
  const subset = new Font({ ...names, unitsPerEm, ascender, descender, glyphs });
  const source = `url(data:font/otf;base64,${undated(Buffer.from(subset.toArrayBuffer())).toString('base64')})`;
  const range = codes.map((code) => `U+${code.toString(16)}`);
  return `@font-face{font-family:Arimo;font-weight:${isBold ? 700 : 400};unicode-range:${range};src:${source}}`;
}

/** The outlines of a text, as polygons in pixels. TrueType's curves are parabolas. */
function outlinesOf({ text, x, y, size, anchor, angle = 0, isBold }: Text, ratio: number): number[][] {
  const { placed, width } = typeset(text, size * ratio, isBold);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  // A baseline between two rows of pixels is sharper.
  const [originX, originY] = [x * ratio, y * ratio].map(Math.round);
  const rings: number[][] = [];
  const add = (u: number, v: number) => rings.at(-1)?.push(originX + u * cos - v * sin, originY + u * sin + v * cos);
  for (const { glyph, left } of placed) {
    let pen = { x: 0, y: 0 };
    for (const step of glyph.getPath(left - anchor * width, 0, size * ratio).commands) {
      if (step.type === 'Z') continue;
      if (step.type === 'M') rings.push([]);
      for (let n = 1; step.type === 'Q' && n < CURVE_STEPS; n++) {
        const t = n / CURVE_STEPS;
        const [from, via, to] = [(1 - t) ** 2, 2 * t * (1 - t), t * t];
        add(from * pen.x + via * step.x1 + to * step.x, from * pen.y + via * step.y1 + to * step.y);
      }
      add(step.x, step.y);
      pen = step;
    }
  }
  return rings;
}

/** Paints shapes on a clear picture that has `ratio` pixels to a CSS pixel. */
export function paintShapes(shapes: readonly Shape[], width: number, height: number, ratio: number): Picture {
  const rasteriser = new Rasteriser(width, height);
  for (const shape of shapes) {
    if ('text' in shape) rasteriser.fill(outlinesOf(shape, ratio), shape.fill);
    else {
      const path = inPixels(shape, ratio);
      if (path.fill) rasteriser.fill(path.lines, path.fill);
      if (path.stroke) rasteriser.stroke(path.lines, path.width, path.stroke);
    }
  }
  return rasteriser.picture;
}

export async function pngOf(picture: Picture): Promise<Uint8Array> {
  return (await import('./png.ts')).encodePng(picture);
}
