import { vertexNeighbours } from '../adjacency.ts';
import type { Groups } from '../computed.ts';
import { distanceBetween, NONE, type Triangulation } from '../triangulation.ts';

/**
 * Finds the sites around a vertex that has no data, ring by ring along the edges. Each such vertex is merged into its
 * nearest site, so that a search never has to walk the length of a coastline.
 */
export interface SiteSearch {
  readonly xy: Float64Array;
  readonly neighbours: Groups;
  /** The site that stands for each vertex, or `NONE` if it can reach none. */
  readonly anchors: Int32Array;
  /** For each site beside a vertex without data: the sites that it adjoins, through such vertices too. */
  readonly links: Groups;
}

export function buildSiteSearch(mesh: Triangulation, hasData: (vertex: number) => boolean): SiteSearch {
  const neighbours = vertexNeighbours(mesh);
  const anchors = new Int32Array(mesh.xy.length / 2).map((_, v) => (hasData(v) ? v : NONE));
  const blanks = [...anchors.keys()].filter((v) => anchors[v] === NONE);
  const reached = new Set(blanks.flatMap((v) => [...membersOf(neighbours, v)].filter(hasData)));
  const frontier = [...reached];
  const reach = (site: number, v: number) => (site === NONE ? Infinity : distanceBetween(mesh.xy, site, v));
  for (const v of reached) {
    reached.delete(v);
    for (const next of membersOf(neighbours, v)) {
      if (reach(anchors[v], next) >= reach(anchors[next], next)) continue;
      anchors[next] = anchors[v];
      reached.add(next);
    }
  }

  const linked = new Map<number, Set<number>>();
  for (const v of [...frontier, ...blanks]) {
    const sites = linked.get(anchors[v]) ?? new Set();
    for (const next of membersOf(neighbours, v)) sites.add(anchors[next]);
    linked.set(anchors[v], sites);
  }
  const starts = new Int32Array(anchors.length + 1);
  const members: number[] = [];
  for (let v = 0; v < anchors.length; v++) {
    for (const site of linked.get(v) ?? []) members.push(site);
    starts[v + 1] = members.length;
  }
  return { xy: mesh.xy, neighbours, anchors, links: { starts, members: Int32Array.from(members) } };
}

/** Whole rings of sites, until there are `wanted` or no more. */
export function sitesAround({ neighbours, anchors, links }: SiteSearch, vertex: number, wanted: number): number[] {
  const found = new Set(membersOf(neighbours, vertex).map((v) => anchors[v]));
  found.delete(NONE);
  for (let done = 0; done < found.size && found.size < wanted; ) {
    for (const site of [...found].slice(done)) {
      const isLinked = links.starts[site] < links.starts[site + 1];
      for (const next of membersOf(isLinked ? links : neighbours, site)) found.add(next);
      done++;
    }
  }
  return [...found];
}

function membersOf({ starts, members }: Groups, group: number): Int32Array {
  return members.subarray(starts[group], starts[group + 1]);
}
