import type { Facets } from '../../spline/facets.ts';
import { utf8 } from '../bytes.ts';

const CHUNK_LINES = 2 ** 14;

function* lines(count: number, line: (at: number) => string): Generator<Uint8Array> {
  for (let first = 0; first < count; first += CHUNK_LINES) {
    let text = '';
    for (let n = first; n < Math.min(first + CHUNK_LINES, count); n++) text += line(3 * n);
    yield utf8(text);
  }
}

/** Wavefront OBJ with z up. Facets share their points even along a crease, so the surface is in one piece. */
export function* objChunks(surface: Facets, epsg?: number): Generator<Uint8Array> {
  const { positions, points, normals, facets, offset, zScale } = surface;
  const unit = (at: number) => Math.round(1e7 * normals[at]) / 1e7;
  const corner = (at: number) => `${points[facets[at]] + 1}//${facets[at] + 1}`;
  const system = epsg === undefined ? '' : `# epsg ${epsg}\n`;
  yield utf8(`# trispline surface, z up\n# offset ${offset.join(' ')}\n# zScale ${zScale}\n${system}o surface\n`);
  yield* lines(positions.length / 3, (at) => `v ${positions[at]} ${positions[at + 1]} ${positions[at + 2]}\n`);
  yield* lines(points.length, (at) => `vn ${unit(at)} ${unit(at + 1)} ${unit(at + 2)}\n`);
  yield* lines(facets.length / 3, (at) => `f ${corner(at)} ${corner(at + 1)} ${corner(at + 2)}\n`);
}
