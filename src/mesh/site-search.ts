import { type Groups, vertexNeighbours } from './adjacency.ts';
import { distanceBetween, NONE, type Triangulation } from './triangulation.ts';

/**
 * Finds the sites around a vertex that has no data, ring by ring along the edges. Each such vertex is merged into its
 * nearest site, so that a search never has to walk the length of a coastline.
 */
export class SiteSearch {
  readonly xy: Float64Array;
  readonly #neighbours: Groups;
  /** The site that stands for each vertex, or `NONE` if it can reach none. */
  readonly #anchors: Int32Array;
  /** The sites that each site adjoins through vertices without data. */
  readonly #links = new Map<number, Set<number>>();

  constructor(mesh: Triangulation, hasData: (vertex: number) => boolean) {
    this.xy = mesh.xy;
    this.#neighbours = vertexNeighbours(mesh);
    const anchors = new Int32Array(mesh.xy.length / 2).map((_, v) => (hasData(v) ? v : NONE));
    this.#anchors = anchors;
    const blanks = [...anchors.keys()].filter((v) => anchors[v] === NONE);
    const reached = new Set(blanks.flatMap((v) => [...this.#adjoining(v)].filter(hasData)));
    const shores = [...reached];
    const reach = (site: number, v: number) => (site === NONE ? Infinity : distanceBetween(mesh.xy, site, v));
    for (const v of reached) {
      reached.delete(v);
      for (const next of this.#adjoining(v)) {
        if (reach(anchors[v], next) >= reach(anchors[next], next)) continue;
        anchors[next] = anchors[v];
        reached.add(next);
      }
    }
    for (const v of [...shores, ...blanks]) {
      const links = this.#links.get(anchors[v]) ?? new Set();
      for (const next of this.#adjoining(v)) links.add(anchors[next]);
      this.#links.set(anchors[v], links);
    }
  }

  /** Whole rings of sites, until there are `wanted` or no more. */
  around(vertex: number, wanted: number): number[] {
    const found = new Set(this.#adjoining(vertex).map((v) => this.#anchors[v]));
    found.delete(NONE);
    for (let done = 0; done < found.size && found.size < wanted; ) {
      for (const site of [...found].slice(done)) {
        for (const next of this.#links.get(site) ?? this.#adjoining(site)) found.add(next);
        done++;
      }
    }
    return [...found];
  }

  #adjoining(v: number): Int32Array {
    return this.#neighbours.members.subarray(this.#neighbours.starts[v], this.#neighbours.starts[v + 1]);
  }
}
