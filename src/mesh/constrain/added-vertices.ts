// Data for the vertices that boundaries and breaklines add, as weights on the sites: a breakline's own heights if it has
// any, and otherwise a local fit on each side.

import { factorise, solveInPlace } from '../../core/cholesky.ts';
import { buildSiteSearch, type SiteSearch, sitesAround } from '../search/site-search.ts';
import { distanceBetween, previousEdge, triangleOf } from '../triangulation.ts';
import type { Stencil } from '../vertex-sources.ts';
import type { UntrimmedMesh } from './constrained.ts';
import { cutAlong } from './cut.ts';
import { type Span, spansOf } from './line-heights.ts';

/** How many sites to fit. Far from the data, a plane needs a wide base. */
const SITE_COUNTS = [20, 80, 320];
/**
 * The largest gain Σ |weight|, by which a fit magnifies noise. More lets added vertices follow curvature, and noise
 * too.
 */
const MAX_GAIN = 3;
/** Past this, the sites on a side are too few or too nearly on a line, and the other sides' are needed too. */
const MAX_SIDE_GAIN = 20;

/** A stencil for each added vertex among `origins`. `hasData` flags the sites, and `kept` the `points` with data. */
export function stencilsOf(
  untrimmed: UntrimmedMesh,
  origins: Int32Array,
  hasData: Uint8Array,
  points: Float64Array,
  kept?: Uint8Array,
): Stencil[] {
  const isGap = gapsAmong(untrimmed, points, kept);
  const cut = cutAlong(untrimmed.mesh, barriersOf(untrimmed, origins, hasData.length));
  const copies = new Map<number, Set<number>>();
  for (const v of origins) if (v >= hasData.length) copies.set(v, new Set());
  untrimmed.mesh.triangles.forEach((v, h) => {
    if (v >= hasData.length && untrimmed.inside[triangleOf(h)]) copies.get(v)?.add(cut.mesh.triangles[h]);
  });

  const sided = buildSiteSearch(cut.mesh, (v) => hasData[cut.origins[v]] === 1);
  let whole: SiteSearch | undefined;
  const unsided = () => (whole ??= buildSiteSearch(untrimmed.mesh, (v) => hasData[v] === 1));
  const spans = spansOf(untrimmed.mesh, untrimmed.breaklines, (v) => hasData[v] === 1, isGap);
  return Array.from(copies, ([vertex, sides]) => {
    const lines = spans.get(vertex)?.map((span) => alongLine(span, vertex, unsided));
    if (lines) return { ...meanOf(lines, () => 1), lines };
    const fits = [...sides].flatMap((side) => bestFit(sided, side) ?? []).filter((fit) => gainOf(fit) < MAX_SIDE_GAIN);
    if (fits.length === 0) {
      const search = unsided();
      fits.push(
        bestFit(search, vertex) ??
          (fitAt(search.xy, vertex, sitesAround(search, vertex, SITE_COUNTS[0]), 1, 0) as Stencil),
      );
    }
    // The sides are weighted by 1 / gain², so one that extrapolates from distant sites counts for little.
    const { sites, weights } = meanOf(fits, (fit) => gainOf(fit) ** -2);
    return { sites: sites.map((site) => cut.origins[site]), weights };
  });
}

function meanOf(stencils: readonly Stencil[], trustIn: (stencil: Stencil) => number): Stencil {
  const trust = stencils.map(trustIn);
  const total = trust.reduce((sum, share) => sum + share);
  return {
    sites: stencils.flatMap(({ sites }) => sites),
    weights: stencils.flatMap(({ weights }, s) => weights.map((weight) => (weight * trust[s]) / total)),
  };
}

/**
 * Interpolates linearly along the line. If the line bends, the vertex is off the chord, and a fitted plane's rise over
 * that offset is added, so that planes stay exact.
 */
function alongLine({ from, to, share, isBent }: Span, vertex: number, search: () => SiteSearch): Stencil {
  const straight = { sites: [from, to], weights: [1 - share, share] };
  if (!isBent) return straight;
  const { xy } = search();
  const foot = [0, 1].map((axis) => xy[2 * from + axis] + share * (xy[2 * to + axis] - xy[2 * from + axis]));
  const step = fitAt(xy, vertex, sitesAround(search(), vertex, SITE_COUNTS[1]), 3, SITE_COUNTS[1], foot);
  return step
    ? { sites: [...straight.sites, ...step.sites], weights: [...straight.weights, ...step.weights] }
    : straight;
}

/**
 * Flags the edges that no fit may cross: breaklines, and the outline wherever no site lies just beyond it, as at an
 * empty bay.
 */
function barriersOf({ mesh, inside }: UntrimmedMesh, origins: Int32Array, siteCount: number): Uint8Array {
  const { triangles, twins, creases } = mesh;
  const isLeftOut = new Uint8Array(siteCount).fill(1);
  for (const v of origins) isLeftOut[v] = 0;
  const barriers = (creases as Uint8Array).slice();
  twins.forEach((twin, h) => {
    if (!inside[triangleOf(h)] || inside[triangleOf(twin)] || isLeftOut[triangles[previousEdge(twin)]]) return;
    barriers[h] = barriers[twin] = 1;
  });
  return barriers;
}

const gainOf = ({ weights }: Stencil) => weights.reduce((sum, weight) => sum + Math.abs(weight), 0);

/**
 * Blends the least-squares plane with the quadratic, as far as `MAX_GAIN` allows. Blending, unlike switching, gives
 * neighbouring vertices similar fits.
 */
function bestFit(search: SiteSearch, vertex: number): Stencil | undefined {
  let plane: Stencil | undefined;
  for (const count of SITE_COUNTS) {
    plane = fitAt(search.xy, vertex, sitesAround(search, vertex, count), 3, count / 4) ?? plane;
    if (!plane || gainOf(plane) > MAX_GAIN) continue;
    const { sites, weights } = plane;
    const quadratic = fitAt(search.xy, vertex, sites, 6, count / 4) ?? plane;
    const spare = MAX_GAIN - gainOf(plane);
    const share = spare / Math.max(gainOf(quadratic) - gainOf(plane), spare) || 0;
    return { sites, weights: weights.map((weight, i) => weight + share * (quadratic.weights[i] - weight)) };
  }
  return plane;
}

const [normal, factor, row, solved] = [21, 21, 6, 6].map((length) => new Float64Array(length));

/**
 * A vertex's value by weighted least squares, if the sites determine it. The nearest `core` of them count most.
 * Given a `base` position, it is instead a plane's rise from there to the vertex.
 */
function fitAt(
  xy: Float64Array,
  vertex: number,
  sites: number[],
  terms: number,
  core: number,
  base?: number[],
): Stencil | undefined {
  if (sites.length < terms) return undefined;
  let nearest = 0;
  const squares = new Float64Array(sites.length);
  for (let s = 0; s < sites.length; s++) {
    squares[s] = distanceBetween(xy, vertex, sites[s]) ** 2;
    if (squares[s] < squares[nearest]) nearest = s;
  }
  const floor = 0.3 * squares.toSorted()[Math.min(core, sites.length - 1)];
  const shareOf = (s: number) => {
    const fade = (floor / (squares[s] + floor)) ** 2;
    // The last factor lets a site that is almost at the vertex decide it.
    return fade * fade * (1 + floor / (100 * squares[s] + 1e-4 * floor));
  };
  normal.fill(0);
  for (let s = 0; s < sites.length; s++) {
    const share = shareOf(s);
    writeTerms(xy, sites[s], sites[nearest], row);
    for (let i = 0, at = 0; i < terms; i++) for (let j = 0; j <= i; j++) normal[at++] += share * row[i] * row[j];
  }
  if (factorise(normal, terms, 1e-7, factor) < terms) return undefined;

  writeTerms(xy, vertex, sites[nearest], solved);
  if (base) solved.set([0, xy[2 * vertex] - base[0], xy[2 * vertex + 1] - base[1]]);
  solveInPlace(factor, terms, solved, 0);
  const weights = sites.map((site, s) => {
    writeTerms(xy, site, sites[nearest], row);
    let sum = 0;
    for (let i = 0; i < terms; i++) sum += row[i] * solved[i];
    return shareOf(s) * sum;
  });
  return { sites, weights };
}

/** The terms are centred on the nearest site, so that they stay independent however far off the vertex is. */
function writeTerms(xy: Float64Array, v: number, centre: number, out: Float64Array): void {
  out[0] = 1;
  out[1] = xy[2 * v] - xy[2 * centre];
  out[2] = xy[2 * v + 1] - xy[2 * centre + 1];
  out[3] = out[1] * out[1];
  out[4] = out[1] * out[2];
  out[5] = out[2] * out[2];
}

/** Tells whether a vertex of the untrimmed mesh is one of the points that `kept` leaves out. */
function gapsAmong({ given }: UntrimmedMesh, points: Float64Array, kept?: Uint8Array): (vertex: number) => boolean {
  const keyOf = (xy: Float64Array, i: number) => `${xy[2 * i]} ${xy[2 * i + 1]}`;
  const gaps = new Set<string>();
  for (let p = 0; kept && p < kept.length; p++) if (!kept[p]) gaps.add(keyOf(points, p));
  return (vertex) => gaps.has(keyOf(given, vertex));
}
