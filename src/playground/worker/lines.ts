// Dropped shapes as a boundary, holes and breaklines.

import { checkBeside, withLines } from '../../internal.ts';
import { readShapes, type Shapes } from '../../io/index.ts';
import { layerOf } from './read.ts';
import type { Lines, Points, Upload } from './surface-spec.ts';

export async function applyLines(given: Points, lines: Lines) {
  const notices = [...(given.notices ?? [])];
  const load = async (upload?: Upload): Promise<Shapes> => {
    if (!upload) return { polygons: [], lines: [] };
    const shapes = await readShapes(upload.file, layerOf(upload));
    notices.push(...checkBeside(shapes, upload.name, given));
    return shapes;
  };
  const [boundary, holes, breaklines] = [
    await load(lines.boundary),
    await load(lines.holes),
    await load(lines.breaklines),
  ];
  const { points, shape, notices: added } = withLines(given, { boundary, holes, breaklines });
  return { points: { ...points, notices: [...notices, ...added] }, shape };
}
