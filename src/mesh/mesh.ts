import { checkPlace, shown } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import type { Bounds } from '../core/grid.ts';
import { longitudeNear, longitudesNear } from '../core/longitudes.ts';
import { counted, type Notice } from '../core/notices.ts';
import type { crossingNotices } from './creases/crossings.ts';
import type { creasedField } from './creases/field.ts';
import { Locator } from './search/locator.ts';
import type { Sites } from './sites.ts';
import type { Gaps, MeshSource } from './source.ts';
import { NONE, type Triangulation, triangleOf } from './triangulation.ts';
import type { VertexSources } from './vertex-sources.ts';

/** Where a point lies. `barycentric` follows the order of the triangle's corners in `mesh.triangles`. */
export type MeshLocation =
  | { readonly kind: 'outside' }
  | {
      readonly kind: 'vertex' | 'edge' | 'face';
      readonly triangle: number;
      readonly barycentric: readonly [number, number, number];
    };

export interface MeshParts {
  readonly points: Float64Array;
  readonly sites: Sites;
  readonly triangulation: Triangulation;
  readonly notices?: readonly Notice[];
  readonly vertexSources?: VertexSources;
  readonly source: MeshSource;
  readonly gaps?: Gaps;
}

/** @internal */
export interface MeshBuilder {
  (source: MeshSource, gaps?: Gaps): Mesh;
  /** What fits along breaklines. It comes with the builder that can make them, so that other pages do not ship it. */
  breaklines?: { readonly creasedField: typeof creasedField; readonly crossingNotices: typeof crossingNotices };
}

/** Triangles over the user's points. Make one with `triangulate` or `createMesh`, and treat its arrays as read-only. */
export class Mesh {
  /** The points as they were given, then any vertices that a boundary, hole or breakline added. */
  readonly xy: Float64Array;
  /** The box around the triangles. */
  readonly bounds: Bounds;
  /** What was merged or repaired on the way. */
  readonly notices: readonly Notice[];
  /** @internal The same triangles, over merged vertices in an order that suits the cache. */
  readonly triangulation: Triangulation;
  /** @internal */
  readonly sites: Sites;
  /** @internal */
  readonly vertexSources?: VertexSources;
  /** @internal */
  readonly source: MeshSource;
  /** @internal */
  readonly gaps?: Gaps;
  /** @internal What can build its source again. */
  readonly build: MeshBuilder;
  #locator?: Locator;
  #triangles?: Uint32Array;
  #neighbours?: Int32Array;

  /** @internal */
  constructor(
    { points, sites, triangulation, notices = [], vertexSources, source, gaps }: MeshParts,
    build: MeshBuilder,
  ) {
    this.xy = points;
    this.bounds = triangulation.bounds;
    this.notices = sites.merged > 0 ? [mergeNotice(sites.merged), ...notices] : notices;
    this.triangulation = triangulation;
    this.sites = sites;
    this.vertexSources = vertexSources;
    this.source = source;
    this.gaps = gaps;
    this.build = build;
  }

  /**
   * Three indices into the points for each triangle, counter-clockwise.
   * The first of repeated points stands for all.
   */
  get triangles(): Uint32Array {
    if (!this.#triangles) {
      const pointOfVertex = firstPoints(this.sites);
      this.#triangles = new Uint32Array(this.triangulation.triangles).map((vertex) => pointOfVertex[vertex]);
    }
    return this.#triangles;
  }

  /** `neighbours[3 * t + k]` is the triangle across the edge from corner k of triangle t to its next corner, or -1. */
  get neighbours(): Int32Array {
    this.#neighbours ??= this.triangulation.twins.map((twin) => (twin === NONE ? NONE : triangleOf(twin)));
    return this.#neighbours;
  }

  /** @internal The sites that the user's points fall on, whether or not the domain includes them. */
  get dataSites(): Sites {
    return this.vertexSources?.sites ?? this.sites;
  }

  /** @internal Whether x is a longitude, which a query may give in either convention. */
  get isGeographic(): boolean {
    return (this.source.kind === 'points' ? this.source.shape : this.source).geographic === true;
  }

  /** @internal Queries, with any longitudes in the mesh's own convention. */
  ownQueries(xy: Float64Array): Float64Array {
    return this.isGeographic ? longitudesNear(xy, this.bounds) : xy;
  }

  /** Finds the triangle that holds a point. */
  locate(x: number, y: number): MeshLocation {
    checkPlace(x, y);
    if (this.isGeographic) x = longitudeNear(x, this.bounds);
    this.#locator ??= new Locator(this.triangulation);
    const locator = this.#locator;
    const triangle = locator.locate(x, y);
    if (triangle === NONE) return { kind: 'outside' };
    const [v, w] = locator.barycentric;
    return { kind: locator.classify(triangle, x, y), triangle, barycentric: [Math.max(1 - v - w, 0), v, w] };
  }
}

/** A mesh as plain data, from which the constructor makes it again. What only fitting needs is large, and stays behind. */
export function partsOf({ xy: points, sites, triangulation, notices, vertexSources, source, gaps }: Mesh): MeshParts {
  const { neighbours, gradientWeights, rescaled, creaseLayout, ...computed } = triangulation.computed;
  const own = notices.slice(sites.merged > 0 ? 1 : 0);
  return { points, sites, triangulation: { ...triangulation, computed }, notices: own, vertexSources, source, gaps };
}

export function checkMesh(mesh: unknown): Mesh {
  if (mesh instanceof Mesh) return mesh;
  throw new TrisplineError('invalid-argument', `mesh must come from triangulate or createMesh, not be ${shown(mesh)}.`);
}

/** The first of the user's points at each vertex. */
export function firstPoints({ xy, vertexOfPoint }: Sites): Int32Array {
  const pointOfVertex = new Int32Array(xy.length / 2);
  for (let p = vertexOfPoint.length - 1; p >= 0; p--) {
    if (vertexOfPoint[p] !== NONE) pointOfVertex[vertexOfPoint[p]] = p;
  }
  return pointOfVertex;
}

function mergeNotice(count: number): Notice {
  return { code: 'merged-points', count, message: `Merged ${counted(count, 'repeated point')}.` };
}
