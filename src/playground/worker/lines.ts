// Dropped GeoJSON as a boundary, holes and breaklines.
import { readShapes, type Shapes } from '../../io/index.ts';
import { checkBeside, shapeOfLines, withHeights } from '../../io/shaping.ts';
import type { Points } from './dataset.ts';
import type { Lines, Upload } from './surface-spec.ts';

export async function withLines(given: Points, lines: Lines) {
  const notices = [...(given.notices ?? [])];
  const load = async (upload?: Upload): Promise<Shapes> => {
    if (!upload) return { polygons: [], lines: [] };
    const shapes = await readShapes(upload.file);
    notices.push(...checkBeside(shapes, upload.name, given));
    return shapes;
  };
  const [boundary, holes, breaklines] = [
    await load(lines.boundary),
    await load(lines.holes),
    await load(lines.breaklines),
  ];
  const { values } = given;
  const raised =
    breaklines.xyz && values ? withHeights({ ...given, values }, breaklines.xyz) : { points: given, notices: [] };
  return {
    points: { ...raised.points, notices: [...notices, ...raised.notices] },
    shape: shapeOfLines(boundary, holes, breaklines),
  };
}
