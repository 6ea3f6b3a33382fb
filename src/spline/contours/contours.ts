import { checkSpline, type Spline } from '../spline.ts';
import { type ContourOptions, checkContourOptions, chooseLevels } from './levels.ts';
import { PieceWalker } from './piece-walker.ts';
import { reliefOf } from './relief.ts';
import { type ContourLine, Segments } from './segments.ts';
import { valueBoundsOf } from './value-bounds.ts';

export interface Contours {
  /** By rising level. */
  readonly lines: readonly ContourLine[];
  /** Between the levels, unless they were listed or the surface is constant. */
  readonly interval?: number;
  /** Anywhere along a line, the spline is within this of the line's level. */
  readonly tolerance: number;
}

/** The outlines of the regions in which a spline is above each level, as joined lines. */
export function contours(spline: Spline, options: ContourOptions = {}): Contours {
  const { lines, interval, tolerance } = traceContours(spline, options);
  const drawn = lines.filter(({ xy }) => xy.length > 2).map(({ level, closed, xy }) => ({ level, closed, xy }));
  return { lines: drawn, interval, tolerance };
}

/** The lines, with the levels and the values at the vertices that they were traced by. */
export function traceContours(spline: Spline, options: ContourOptions, maxLevels?: number) {
  const mesh = checkSpline(spline).mesh.triangulation;
  const { triangles, tolerance: nearness } = mesh;
  checkContourOptions(options, maxLevels);
  const values = valueBoundsOf(mesh, spline.patches);
  const { levels, interval, tolerance } = chooseLevels(options, reliefOf(mesh, spline.patches, values), maxLevels);
  const segments = new Segments(mesh.twins);
  const walker = new PieceWalker(spline, values.atVertices, levels, segments);
  for (let t = 0; 3 * t < triangles.length; t++) walker.trace(t);
  // Points are merged at well under the mesh's tolerance, since on a cliff that distance would change the height.
  return { lines: segments.join(nearness / 64), levels, atVertices: values.atVertices, interval, tolerance };
}
