import { vertexNeighbours } from '../mesh/adjacency.ts';
import type { Groups } from '../mesh/computed.ts';
import type { Triangulation } from '../mesh/triangulation.ts';

/** The rings do not spread through a vertex with more edges than this, such as the hub of a fan. */
const HUB = 24;

/**
 * The vertices around a vertex, ring by ring along the mesh's edges. Unlike the nearest neighbours, rings reach across
 * the gap between two survey lines, and never across a hole.
 */
export class Neighbourhood {
  /** The vertices found, without the centre; the first `adjacent` share an edge with it. */
  readonly vertices: Int32Array;
  count = 0;
  adjacent = 0;
  private readonly neighbours: Groups;
  /** The search that last met each vertex. */
  private readonly met: Int32Array;
  private search = 0;

  constructor(mesh: Triangulation) {
    this.neighbours = vertexNeighbours(mesh);
    this.vertices = new Int32Array(mesh.xy.length / 2 + 1);
    this.met = new Int32Array(mesh.xy.length / 2);
  }

  /** Finds two rings, and further ones until there are `wanted` vertices or no more. */
  gather(centre: number, wanted: number): void {
    const { starts } = this.neighbours;
    this.met[centre] = ++this.search;
    this.count = 0;
    this.addNeighboursOf(centre);
    this.adjacent = this.count;
    let done = 0;
    do {
      for (const end = this.count; done < end; done++) {
        const v = this.vertices[done];
        if (starts[v + 1] - starts[v] <= HUB) this.addNeighboursOf(v);
      }
    } while (this.count < wanted && done < this.count);
  }

  private addNeighboursOf(v: number): void {
    const { vertices, met, search } = this;
    const { starts, members } = this.neighbours;
    let count = this.count;
    for (let i = starts[v], end = starts[v + 1]; i < end; i++) {
      // Written always and counted only if new, since a branch here could not be predicted.
      const neighbour = members[i];
      vertices[count] = neighbour;
      count += (met[neighbour] - search) >>> 31;
      met[neighbour] = search;
    }
    this.count = count;
  }
}
