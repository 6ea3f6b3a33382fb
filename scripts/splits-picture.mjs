// The picture of every element's split in docs/methods.md, from the elements' own splits and domain points.
import { domainPoints } from '../src/bernstein/index.ts';
import { METHODS } from '../src/elements/methods.ts';
import { interpolateFunction, rectangleMesh } from '../src/index.ts';

const COLUMNS = 3;
const [PANEL_WIDTH, PANEL_HEIGHT] = [280, 284];
/** An equilateral triangle, on which the incentre is the centroid, so that no split point has to be moved. */
const CORNERS = [
  [16, 226],
  [264, 226],
  [140, 226 - 124 * Math.sqrt(3)],
];
/** Middle tones, with a contrast of at least 4 to 1 against both a white page and a nearly black one. */
const [INK, DOTS] = ['#737c87', '#2a7de1'];

const rounded = (coordinate) => Math.round(10 * coordinate + 1e-6) / 10;

function panel(method, index) {
  const { split, degree, blended } = interpolateFunction(rectangleMesh(1), '0', { method }).patches;
  const [a, b, c] = CORNERS;
  const position = (p) =>
    a.map((origin, k) => origin + split.points[2 * p] * (b[k] - origin) + split.points[2 * p + 1] * (c[k] - origin));
  const pieces = split.pieces.map((piece) => piece.flatMap(position));
  const dots = new Set();
  for (const piece of pieces) {
    const xy = domainPoints(piece, degree).map(rounded);
    for (let k = 0; k < xy.length; k += 2) dots.add(`<circle cx="${xy[k]}" cy="${xy[k + 1]}" r="3"/>`);
  }
  const outlines = pieces.map((piece) => `M${piece.map(rounded).join(' ')}Z`).join('');
  const kind = blended ? 'rational' : `degree ${degree}`;
  const caption = `${pieces.length} ${pieces.length === 1 ? 'piece' : 'pieces'}, ${kind}, ${dots.size} points`;
  const [left, top] = [PANEL_WIDTH * (index % COLUMNS), PANEL_HEIGHT * Math.floor(index / COLUMNS)];
  return `<g id="${method}" transform="translate(${left} ${top})">
<path d="${outlines}" fill="${DOTS}" fill-opacity="0.08" stroke="${INK}" stroke-width="1.4" stroke-linejoin="round"/>
<g fill="${DOTS}">${[...dots].join('')}</g>
<text x="${PANEL_WIDTH / 2}" y="251" font-size="16" font-weight="bold">${method}</text>
<text x="${PANEL_WIDTH / 2}" y="270">${caption}</text>
</g>`;
}

export function splitsSvg() {
  const [width, height] = [PANEL_WIDTH * COLUMNS, PANEL_HEIGHT * Math.ceil(METHODS.length / COLUMNS)];
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">
<title>The split and the domain points of each element</title>
<g font-family="system-ui, sans-serif" font-size="14" text-anchor="middle" fill="${INK}">
${METHODS.map(panel).join('\n')}
</g>
</svg>
`;
}
