import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createMesh, interpolate, triangulate } from '../../src/index.ts';
import { boundaryEdges } from '../../src/mesh/adjacency.ts';
import { nearestInTriangle, nearestOnEdge } from '../../src/mesh/search/barycentric.ts';
import { boundaryTreeOf, nearestEdge } from '../../src/mesh/search/boundary-tree.ts';
import { indexBoxes, searchBoxes, visitNear } from '../../src/mesh/search/box-tree.ts';
import { Locator, startGridOf } from '../../src/mesh/search/locator.ts';
import { buildSiteSearch } from '../../src/mesh/search/site-search.ts';
import { searchTriangles, triangleIndexOf } from '../../src/mesh/search/triangle-index.ts';
import { gridPoints, largestDifference, moved, pairs, randomPoints, rotated, valuesAt } from '../support/points.ts';
import { seededRandom } from '../support/random.ts';
import { circle, fan, ring, SLIVER_MESHES, strips } from '../support/slivers.ts';
import { thrownBy } from '../support/thrown-by.ts';

const MESHES = Object.entries(SLIVER_MESHES);
const QUERIES = 40;
/** The reads of a walk of 20 steps. The smaller mesh may get by on such walks, where the larger needs its trees. */
const LUCKY = 120;
const barycentric = new Float64Array(2);

/** Points in a mesh's box, scaled about its centre. */
function queriesIn({ bounds }, count, scale) {
  return randomPoints(count).map((share, i) => {
    const [low, high] = [bounds[i % 2], bounds[2 + (i % 2)]];
    return (low + high) / 2 + scale * (share - 0.5) * (high - low);
  });
}

/** Returns a function that counts the numbers which an action reads from a mesh and its indexes. */
function readCounter(mesh) {
  const { boxes, slivers = {} } = triangleIndexOf(mesh);
  let reads = 0;
  const get = (array, key) => {
    reads++;
    return typeof array[key] === 'function' ? array[key].bind(array) : array[key];
  };
  for (const holder of [startGridOf(mesh), boundaryTreeOf(mesh), boxes, slivers, mesh]) {
    for (const key in holder) if (holder[key] instanceof Float64Array) holder[key] = new Proxy(holder[key], { get });
  }
  return (action) => {
    reads = 0;
    action();
    return reads;
  };
}

describe('ten times the mesh costs at most three times the steps', () => {
  test.each(MESHES)('on %s', (_, build) => {
    const [small, large] = [1500, 15_000].map((n) => {
      const mesh = build(n);
      const spline = interpolate(mesh, new Float64Array(mesh.xy.length / 2), { method: 'linear', outside: 'nearest' });
      const count = readCounter(mesh.triangulation);
      const costs = {};
      for (const scale of [1, 1e-2, 1e-7, 1e4]) {
        const queries = queriesIn(mesh, QUERIES, scale);
        costs[`locate at ${scale}`] = count(() => pairs(queries).map(([x, y]) => mesh.locate(x, y)));
        costs[`sample at ${scale}`] = count(() => spline.sample(queries));
      }
      return costs;
    });
    for (const name in small) expect(large[name], name).toBeLessThanOrEqual(3 * Math.max(small[name], LUCKY * QUERIES));
  });

  test.each([
    ['in a round hole', ring, { width: 24, height: 24, bounds: [-0.5, -0.5, 0.5, 0.5] }],
    ['across slanted strips', strips, { width: 6, height: 60 }],
  ])('for a grid %s', (_, build, grid) => {
    const [small, large] = [1500, 15_000].map((n) => {
      const mesh = build(n);
      const spline = interpolate(mesh, new Float64Array(n), { method: 'linear', outside: 'nearest' });
      spline.grid(grid);
      return readCounter(mesh.triangulation)(() => spline.grid(grid));
    });
    expect(large).toBeLessThanOrEqual(3 * small);
  });
});

describe.each(MESHES)('on %s, at any angle and offset', (_, build) => {
  const base = build(600);
  const placements = fc.constantFrom([0, 0, 1], [500_000, 6_500_000, 100], [0, 0, 1e-9], [0, 0, 1e9]);
  const angles = fc.oneof(fc.constantFrom(0, 45, 90), fc.nat(360));

  /** Checks the vertices, points on edges, and points near and far. */
  function atAllQueries(check) {
    const property = fc.property(angles, placements, (degrees, placement) => {
      const mesh = createMesh(moved(rotated(base.xy, degrees), ...placement), base.triangles).triangulation;
      const { xy, triangles } = mesh;
      const onEdges = Array.from({ length: 120 }, (_, n) => {
        const h = (7 * n) % (triangles.length - 1);
        return [0, 1].map(
          (k) => 0.3 * xy[2 * triangles[h] + k] + 0.7 * xy[2 * triangles[h % 3 === 2 ? h - 2 : h + 1] + k],
        );
      });
      const others = [1.1, 1e-9, 0, 1e6].flatMap((scale) => pairs(queriesIn(mesh, scale === 1.1 ? 100 : 10, scale)));
      expect([...pairs(xy), ...onEdges, ...others].filter(([x, y]) => !check(mesh, x, y))).toEqual([]);
    });
    fc.assert(property, { numRuns: 4 });
  }

  test('the trees find a triangle just when one is within the tolerance', () => {
    atAllQueries((mesh, x, y) => {
      const holds = (t) => nearestInTriangle(mesh, t, x, y, barycentric) <= mesh.tolerance;
      const found = searchTriangles(mesh, x, y, barycentric);
      return found >= 0 ? holds(found) : !Array.from({ length: mesh.triangles.length / 3 }).some((_, t) => holds(t));
    });
  });

  test('the nearest boundary edge is the first of the nearest', () => {
    atAllQueries((mesh, x, y) => {
      const distances = Array.from(boundaryEdges(mesh), (h) => nearestOnEdge(mesh, h, x, y, barycentric));
      const nearest = boundaryEdges(mesh)[distances.indexOf(Math.min(...distances))];
      return nearestEdge(boundaryTreeOf(mesh), mesh, x, y, barycentric) === nearest;
    });
  });
});

test('slivers of all lengths and directions are told apart', () => {
  const tracks = valuesAt(randomPoints(1500), (t, s) => [
    t,
    Math.floor(5 * s) + 0.4 * Math.sin(9 * t + Math.floor(5 * s)),
  ]);
  for (const degrees of [0, 30, 90]) {
    const mesh = triangulate(rotated(tracks, degrees)).triangulation;
    const { xy, triangles } = mesh;
    expect(triangleIndexOf(mesh).slivers.edges.length).toBeGreaterThan(1000);
    const lost = Array.from({ length: triangles.length / 3 }, (_, t) => t).filter((t) => {
      const [x, y] = [0, 1].map((k) =>
        [0.2, 0.3, 0.5].reduce((sum, w, n) => sum + w * xy[2 * triangles[3 * t + n] + k], 0),
      );
      return searchTriangles(mesh, x, y, barycentric) !== t;
    });
    expect(lost).toEqual([]);
  }
});

test('a location does not depend on how many long walks came before', () => {
  const patch = moved(randomPoints(20_000), 3, 0);
  const mesh = triangulate([...circle(900), 0, 0, ...patch]).triangulation;
  const queries = [...pairs(circle(900, 0.01)), ...pairs(queriesIn({ bounds: [-1, -1, 1, 1] }, 900, 0.01))];
  const locator = new Locator(mesh);
  const rounds = Array.from({ length: 8 }, () =>
    queries.map(([x, y]) => [locator.locate(x, y), ...locator.barycentric]),
  );
  expect(mesh.computed.longWalks).toBeGreaterThan(mesh.triangles.length / 3 / 16 + queries.length / 4);
  expect(rounds[7]).toEqual(rounds[0]);
});

test('a grid with far fewer columns than there are needles has the right values and gaps', () => {
  const mesh = fan(8000, 0.75);
  const plane = (x, y) => 2 * x - y;
  const spline = interpolate(mesh, valuesAt(mesh.xy, plane), { method: 'linear' });
  const size = { width: 4, height: 200, bounds: [-0.6, -1, 0.6, 1] };
  const expected = valuesAt(gridPoints(4, 200, size.bounds), (x, y) =>
    Math.hypot(x, y) > 1 || (x > 0 && y < 0) ? 9 : plane(x, y),
  );
  const { values } = spline.grid(size);
  expect(
    largestDifference(
      values.map((z) => (Number.isNaN(z) ? 9 : z)),
      expected,
    ),
  ).toBeLessThan(1e-11);
  expect(spline.grid({ ...size, rows: [90, 95] }).values).toEqual(values.slice(4 * 90, 4 * 95));
});

test('a box tree finds what a test of every box does, after being posted too', () => {
  const property = fc.property(fc.nat(70), fc.nat(), (count, seed) => {
    const random = seededRandom(seed + 1);
    const box = (x = random(), y = random()) => [x, y, x + random() / 4, y + random() / 4];
    const boxes = Array.from({ length: count }, () => box());
    const index = structuredClone(indexBoxes(Float64Array.from(boxes.flat())));
    const where = (holds) => boxes.flatMap((item, n) => (holds(...item) ? [n] : []));
    const [x0, y0, x1, y1] = box();
    const ascending = (a, b) => a - b;
    expect(searchBoxes(index, x0, y0, x1, y1).sort(ascending)).toEqual(
      where((left, bottom, right, top) => left <= x1 && right >= x0 && bottom <= y1 && top >= y0),
    );
    const near = [];
    visitNear(index, x0, y0, 0.2, (item) => void near.push(item));
    const gap = (at, low, high) => Math.max(low - at, at - high, 0);
    expect(near.sort(ascending)).toEqual(
      where((left, bottom, right, top) => Math.hypot(gap(x0, left, right), gap(y0, bottom, top)) <= 0.2),
    );
  });
  fc.assert(property);
});

test('every index is plain data', () => {
  const mesh = fan(400).triangulation;
  const sites = buildSiteSearch(mesh, (v) => v % 3 > 0);
  for (const index of [startGridOf(mesh), triangleIndexOf(mesh), boundaryTreeOf(mesh), sites]) {
    expect(structuredClone(index)).toStrictEqual(index);
  }
});

test('an island is refused on top of a mesh, and accepted in its hole', () => {
  const { xy, triangles } = SLIVER_MESHES['a round hole'](200);
  const withIsland = (x) => createMesh([...xy, x, 0, x + 0.01, 0, x, 0.01], [...triangles, 200, 201, 202]);
  expect(withIsland(0.5).locate(0.502, 0.002).kind).toBe('face');
  expect(thrownBy(() => withIsland(0.95)).message).toMatch(/overlap/);
});
