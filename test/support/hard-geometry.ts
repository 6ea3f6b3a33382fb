// Surfaces on which other interpolators go wrong, for the CPU's tests and the GPU's alike.
import { createMesh, interpolate } from '../../src/index.ts';
import { awkwardMesh } from './meshes.ts';
import { clusteredPoints, gridPoints, moved, randomPoints, randomValues, rotated } from './points.ts';

const SITES = {
  'random sites': randomPoints(500),
  'survey offsets': moved(randomPoints(500), 500_000, 6_500_000, 10),
  'a millionth the size': moved(randomPoints(100), 0, 0, 1e-6),
  'a million times the size': moved(randomPoints(100), 0, 0, 1e6),
  clusters: clusteredPoints(600),
  'integer sites': gridPoints(11, 6, [0, 0, 10, 5]),
  'a rotated grid': rotated(gridPoints(12, 12), 3),
  'a grid at survey offsets': moved(gridPoints(11, 11), 500_000.1, 6_500_000.7),
  'three lines': rotated(gridPoints(2000, 3), 20),
  'repeated sites': [...randomPoints(30), ...randomPoints(10), 0, 0, 1e-17, 0],
  'sites 1e-9 apart': [...randomPoints(30), ...moved(randomPoints(10), 1e-9, 0)],
  'a site 1e-11 inside an edge': [0, 0, 1, 0, 1, 1, 0, 1, 0.5, 1e-11],
  'a site 1e-8 inside an edge': [0, 0, 1, 0, 1, 1, 0, 1, 0.5, 1e-8],
  'a thin triangle': rotated([0, 0, 3, 0, 1.2, 0.008], 40),
  'a triangle 1e-9 wide': [0, 0, 0, 1, 1e-9, 1e-9],
  'three points': [0, 0, 1, 0, 0, 1],
  'four points': [0, 0, 1, 0, 0, 1, 0.8, 0.9],
  'five points': [0, 0, 1, 0, 0, 1, 0.8, 0.9, 0.4, 0.3],
  'three of six nearly collinear': [0, 0, 0.5, 1e-7, 1, 0, 0.1, 0.8, 0.9, 0.7, 0.5, 0.4],
};

/** [name, options => spline] pairs. The values are noise between 0 and 1, the hardest case. */
export const HARD_SURFACES = [
  ...Object.entries(SITES).map(([name, xy]) => [
    name,
    (options) => interpolate(xy, randomValues(xy.length / 2), options),
  ]),
  [
    'an awkward domain',
    (options) => {
      const { xy, triangles } = awkwardMesh();
      return interpolate(createMesh(xy, triangles), randomValues(xy.length / 2), options);
    },
  ],
];
