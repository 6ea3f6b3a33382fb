// Outlines, and the maps onto them.
import { feature } from 'topojson-client';
import { counted } from '../../core/notices.ts';
import { TrisplineError } from '../../index.ts';
import { readData } from '../../io/index.ts';
import { metresPerDegree } from '../../io/terrain.ts';
import { parametrize, type RegionProgress, regionToSvg } from '../../region/index.ts';
import { signedArea } from '../../region/ring.ts';
import { COASTS } from '../region/coasts.ts';
import type { Settings } from '../settings.ts';
import type { Report } from './jobs.ts';
import { shapesIn } from './read.ts';
import type { Upload } from './surface-spec.ts';

const STAGES: Record<RegionProgress['stage'], string> = {
  corners: 'Choosing corners',
  start: 'Laying out the net',
  convex: 'Untangling',
  certify: 'Proving that it does not fold',
};

function encloses(ring: number[][], [x, y]: number[]): boolean {
  const crossings = ring.slice(1).filter(([bx, by], k) => {
    const [ax, ay] = ring[k];
    return ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay);
  });
  return crossings.length % 2 === 1;
}

/** In kilometres east and north of a point within it. */
async function coastline({ inland }: { inland: number[] }): Promise<Float64Array> {
  const atlas = JSON.parse((await import('world-atlas/land-50m.json?raw')).default);
  const land: { type: 'MultiPolygon'; arcs: number[][][] } = atlas.objects.land.geometries[0];
  const { geometry } = feature(atlas, land);
  // A continent that crosses the 180th meridian seems to enclose much else, so the shortest ring is the island.
  const rings = geometry.coordinates.map(([ring]) => ring).filter((ring) => encloses(ring, inland));
  const [ring] = rings.sort((a, b) => a.length - b.length);
  const scales = metresPerDegree(inland[1]);
  return Float64Array.from(ring.slice(1).flat(), (degrees, n) => ((degrees - inland[n & 1]) * scales[n & 1]) / 1000);
}

async function ringOfFile(upload: Upload, fillHoles: boolean) {
  const shapes = await shapesIn(upload);
  if (!shapes) return { ring: (await readData(upload.file, { z: false })).xy, notes: [] };
  const all = shapes.polygons.length > 0 ? shapes.polygons : shapes.lines.map((line) => [line]);
  const [[ring, ...holes]] = all.toSorted(([a], [b]) => Math.abs(signedArea(b)) - Math.abs(signedArea(a)));
  const named = counted(holes.length, 'hole');
  if (holes.length > 0 && !fillHoles) {
    const message = `The polygon has ${named}, and the image of a square can have none. Tick “Fill holes” to map its outer ring.`;
    throw new TrisplineError('invalid-outline', message);
  }
  const largest = all.length > 1 ? [`Took the largest of ${counted(all.length, 'outline')}.`] : [];
  return { ring, notes: holes.length > 0 ? [...largest, `Filled ${named}.`] : largest };
}

export async function outlineOf(input: Pick<Settings, 'outline' | 'fillHoles'> & { file: Upload | null }) {
  if (input.outline !== 'file') return { ring: await coastline(COASTS[input.outline]), notes: [] };
  if (!input.file)
    throw new TrisplineError('invalid-argument', 'Drop an outline here: GeoJSON, or a table of x and y.');
  return ringOfFile(input.file, input.fillHoles);
}

export function mapRegion(
  { ring, size, degree }: Pick<Settings, 'size' | 'degree'> & { ring: Float64Array },
  report: Report,
) {
  const start = performance.now();
  // The trials of corners come by the hundred, and are no part of the map's own history.
  const onProgress = ({ stage, net }: RegionProgress) =>
    report({ label: STAGES[stage], net: stage === 'corners' ? undefined : net });
  const map = parametrize(ring, { size: [size, size], degree, onProgress });
  const { injective, minJacobian, area, convex, folds, areaError, deviation, notices } = map;
  return {
    net: { size: map.size, degree: map.degree, control: map.control },
    verdict: {
      injective,
      minJacobian,
      area,
      convex,
      folds,
      areaError,
      deviation,
      milliseconds: performance.now() - start,
    },
    notices,
    svg: regionToSvg(map, { outline: ring }),
    json: `${JSON.stringify(map)}\n`,
  };
}
