import type { BoxIndex } from '../computed.ts';
import { indexCorners, visitNear } from '../search/box-tree.ts';
import type { Units } from '../triangulation.ts';

/** The sites, followed by the vertices that lines add to them. Within the tolerance, two positions are one vertex. */
export class VertexPool {
  /** In the user's units. */
  readonly given: number[];
  /** In the units of the mesh. */
  readonly xy: number[];
  readonly siteCount: number;
  readonly tolerance: number;
  readonly #units: Units;
  readonly #sites: BoxIndex;
  readonly #cells = new Map<string, number>();

  constructor(given: Float64Array, xy: Float64Array, tolerance: number, units: Units = [1, 1]) {
    this.given = Array.from(given);
    this.xy = Array.from(xy);
    this.siteCount = xy.length / 2;
    this.tolerance = tolerance;
    this.#units = units;
    this.#sites = indexCorners(xy, this.siteCount, (site) => site);
  }

  /** The vertex at a position in the user's units, which is added if it is new. */
  at(givenX: number, givenY: number): number {
    const { tolerance } = this;
    const cells = this.#cells;
    const [x, y] = [givenX / this.#units[0], givenY / this.#units[1]];
    const cell = (dx: number, dy: number) => `${Math.floor(x / tolerance + dx)} ${Math.floor(y / tolerance + dy)}`;
    let vertex: number | undefined;
    // Each site in reach narrows the search, so the last is the nearest.
    visitNear(this.#sites, x, y, tolerance, (site) => {
      vertex = site;
      return Math.hypot(this.xy[2 * site] - x, this.xy[2 * site + 1] - y);
    });
    for (const dx of [-0.5, 0.5]) for (const dy of [-0.5, 0.5]) vertex ??= cells.get(cell(dx, dy));
    if (vertex !== undefined) return vertex;
    cells.set(cell(0, 0), this.xy.length / 2);
    this.given.push(givenX, givenY);
    return this.xy.push(x, y) / 2 - 1;
  }

  between(a: number, b: number, share: number): number {
    const along = (axis: number) => {
      const start = this.given[2 * a + axis];
      return start + share * (this.given[2 * b + axis] - start);
    };
    return this.at(along(0), along(1));
  }

  /** Whether a segment is long beside the spacing of the sites around it. */
  isCoarse(a: number, b: number): boolean {
    const { xy } = this;
    const [dx, dy] = [xy[2 * b] - xy[2 * a], xy[2 * b + 1] - xy[2 * a + 1]];
    const radius = 0.49 * Math.hypot(dx, dy);
    if (radius < 100 * this.tolerance) return false;
    const [x, y] = [xy[2 * a] + dx / 2, xy[2 * a + 1] + dy / 2];
    let count = 0;
    visitNear(this.#sites, x, y, radius, () => (++count < 2 ? radius : -1));
    return count === 2;
  }
}
