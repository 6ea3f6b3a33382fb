// The overlays that are drawn as dots and lines over the picture. Only what is large enough to see is visited.

import { coefficientIndex, multiIndices } from '../../bernstein/indexing.ts';
import type { Bounds } from '../../core/grid.ts';
import { clamp } from '../../core/numbers.ts';
import type { BoxTree } from '../../mesh/computed.ts';
import { everyItem, isLeaf, treeOfRuns } from '../../mesh/search/box-tree.ts';
import { computedPart } from '../../mesh/triangulation.ts';
import { patchLength } from '../../patches/patches.ts';
import { type Split, UNSPLIT } from '../../patches/split.ts';
import type { Projection, Vector } from '../camera/projection.ts';
import type { Overlay, ViewSettings } from '../settings.ts';
import { MAX_MARKS, type MarkStyle, type Marks } from './marks.ts';
import { paddedRange, type SurfaceSampler } from './surface-sampler.ts';

const INK = [0.07, 0.08, 0.11] as const;
const NET_LINE: MarkStyle = [0.45, 0, 0.95, 0.3, 0.2, 0.9];
const NET_POINT: MarkStyle = [1.6, 0.6, 0.9, 0.22, 0.14, 1];
/** The net of a triangle is drawn when its points are this many pixels apart. */
const NET_SPACING = 9;

const LEAF_SIZE = 8;

const siteTree = computedPart('vertexRuns', ({ xy }) => treeOfRuns(xy, everyItem(xy.length / 2), 1, LEAF_SIZE));
const triangleTree = computedPart('shortTriangleRuns', ({ xy, triangles }) => treeOfRuns(xy, triangles, 3, LEAF_SIZE));

/** Enters each node for which `enters` holds, given its box and first item, and visits the items of the leaves entered. */
function descend(tree: BoxTree, enters: (box: Bounds, first: number) => boolean, visit: (item: number) => void): void {
  const { boxes, skips, runs } = tree;
  for (let node = 0; node < skips.length; ) {
    const first = runs[2 * node];
    const isEntered = enters([boxes[4 * node], boxes[4 * node + 1], boxes[4 * node + 2], boxes[4 * node + 3]], first);
    if (isEntered && isLeaf(tree, node)) for (let item = first; item < runs[2 * node + 1]; item++) visit(item);
    node = isEntered ? node + 1 : skips[node];
  }
}

/**
 * The shading pass draws the edges of the shaded surface. An error surface has other triangles than its spline, so
 * there the spline's edges are marks too.
 */
export function hasMarks(overlays: readonly Overlay[], { source }: SurfaceSampler): boolean {
  return overlays.some((overlay) => source || overlay === 'sites' || overlay === 'control-net');
}

export function addOverlays(
  marks: Marks,
  { overlays, bounds }: ViewSettings,
  projection: Projection,
  sampler: SurfaceSampler,
): void {
  const painter = new Painter(marks, projection, sampler);
  if (sampler.source) {
    if (overlays.includes('micro-triangles')) painter.edges(sampler.source.patches.split, [0.5, 0, ...INK, 0.12]);
    if (overlays.includes('triangles')) painter.edges(UNSPLIT, [0.5, 0, ...INK, 0.35]);
  } else if (overlays.includes('control-net')) painter.controlNet();
  if (overlays.includes('sites')) painter.sites(projection.stage.is3d ? bounds : null);
}

class Painter {
  private readonly marks: Marks;
  private readonly projection: Projection;
  private readonly drawn: SurfaceSampler;
  private readonly spline: SurfaceSampler;

  constructor(marks: Marks, projection: Projection, sampler: SurfaceSampler) {
    this.marks = marks;
    this.projection = projection;
    this.drawn = sampler;
    this.spline = sampler.source ?? sampler;
  }

  /** One dot stands for all the sites within a pixel or so, and dots shrink as they crowd. */
  sites(within: Bounds | null): void {
    const { projection } = this;
    const { width, height } = projection.stage;
    const { xy } = this.spline.mesh;
    const range = paddedRange(this.drawn);
    const grain = Math.sqrt((Math.min(xy.length / MAX_MARKS, 2) * width * height) / MAX_MARKS);
    const cellOf = (pixels: number) => Math.floor((pixels + 4) / grain);
    const taken = new Set<number>();
    const pixels: Vector[] = [];
    const take = (v: number) => {
      if (within && [0, 1].some((k) => xy[2 * v + k] < within[k] || xy[2 * v + k] > within[k + 2])) return;
      const pixel = this.pixelOf(xy[2 * v], xy[2 * v + 1], this.heightOf(v));
      if (pixel[0] < -4 || pixel[1] < -4 || pixel[0] > width + 4 || pixel[1] > height + 4) return;
      const cell = grain < 1 ? v : cellOf(pixel[1]) * 2 ** 14 + cellOf(pixel[0]);
      if (taken.size < taken.add(cell).size) pixels.push(pixel);
    };
    descend(
      siteTree(this.spline.mesh),
      (box, first) => {
        if (!projection.sees(box, ...range)) return false;
        const z = this.heightOf(first);
        if (projection.sizeOf(box, z, z) > 2 * grain) return true;
        take(first);
        return false;
      },
      take,
    );
    const usualDepth = Float64Array.from(pixels, (pixel) => pixel[2]).sort()[pixels.length >> 1];
    const usualRadius = Math.sqrt((width * height) / pixels.length) / 14;
    for (const pixel of pixels) {
      const radius = clamp((usualRadius * usualDepth) / pixel[2], 0.5, 2.6);
      this.marks.add(
        pixel,
        pixel,
        radius > 1.2 ? [radius, radius / 2.6, ...INK, 1] : [radius, 0, ...INK, radius / 3 + 0.5],
      );
    }
  }

  controlNet(): void {
    const { patches } = this.spline;
    const { degree, split } = patches;
    const coefficients = new Float64Array(patchLength(patches));
    const [points, cells] = [multiIndices(degree), multiIndices(degree - 1)];
    this.eachPiece(split, NET_SPACING * degree, (t, piece, pointAt) => {
      if (piece === 0) patches.write(t, coefficients);
      const first = (piece * coefficients.length) / split.pieces.length;
      const net = points.map(([, j, k], n) =>
        this.pixelOf(...pointAt(j / degree, k / degree), coefficients[first + n]),
      );
      for (const [, j, k] of cells) {
        const corners = [coefficientIndex(j, k), coefficientIndex(j + 1, k), coefficientIndex(j, k + 1)];
        for (let n = 0; n < 3; n++) this.marks.add(net[corners[n]], net[corners[(n + 1) % 3]], NET_LINE);
      }
      for (const point of net) this.marks.add(point, point, NET_POINT);
    });
  }

  /** In 3D each edge is draped over the surface in short steps. */
  edges(split: Split, style: MarkStyle): void {
    const steps = this.projection.stage.is3d ? 12 : 1;
    this.eachPiece(split, 5, (_, __, pointAt) => {
      const around = Array.from({ length: 3 * steps + 1 }, (_, n) => {
        const along = n / steps;
        const [x, y] = pointAt(Math.max(0, 1 - Math.abs(along - 1)), Math.max(0, 1 - Math.abs(along - 2)));
        return this.pixelOf(x, y, steps > 1 ? this.drawn.value(x, y) : 0);
      });
      for (let n = 1; n < around.length; n++) this.marks.add(around[n - 1], around[n], style);
    });
  }

  /** Visits the pieces in view that are about `pixels` wide or more, the largest first, while marks have room. */
  private eachPiece(
    split: Split,
    pixels: number,
    visit: (t: number, piece: number, pointAt: (v: number, w: number) => [number, number]) => void,
  ): void {
    const { mesh, patches } = this.spline;
    const points = split.points.slice();
    for (const t of this.largeTriangles(pixels * Math.sqrt(split.pieces.length))) {
      if (this.marks.isFull) return;
      if (split === patches.split) patches.placeSplit?.(mesh, t, points);
      const corners = [0, 1, 2].map((k) => mesh.triangles[3 * t + k]);
      split.pieces.forEach((piece, n) => {
        visit(t, n, (v, w) => between(mesh.xy, corners, ...between(points, piece, v, w)));
      });
    }
  }

  private largeTriangles(pixels: number): number[] {
    const { projection } = this;
    const { mesh } = this.spline;
    const range = paddedRange(this.drawn);
    const found: { t: number; size: number }[] = [];
    descend(
      triangleTree(mesh),
      (box) => projection.sees(box, ...range) && projection.sizeOf(box, ...range) >= pixels,
      (t) => {
        const [x, y] = [0, 1].map((axis) => [0, 1, 2].map((k) => mesh.xy[2 * mesh.triangles[3 * t + k] + axis]));
        const box = [Math.min(...x), Math.min(...y), Math.max(...x), Math.max(...y)] as const;
        const z = this.heightOf(mesh.triangles[3 * t]);
        const size = projection.sizeOf(box, z, z);
        if (size >= pixels && projection.sees(box, ...range)) found.push({ t, size });
      },
    );
    return found.sort((a, b) => b.size - a.size).map(({ t }) => t);
  }

  private heightOf(v: number): number {
    const { drawn, spline } = this;
    if (!this.projection.stage.is3d) return 0;
    return drawn === spline ? spline.heights[v] : drawn.value(spline.mesh.xy[2 * v], spline.mesh.xy[2 * v + 1]);
  }

  private pixelOf(x: number, y: number, z: number): Vector {
    return this.projection.project(this.projection.toScene(x, y, z));
  }
}

/** The point at barycentric (v, w) among three of some flat points. */
function between(xy: Float64Array, [a, b, c]: readonly number[], v: number, w: number): [number, number] {
  const at = (k: number) => xy[2 * a + k] + v * (xy[2 * b + k] - xy[2 * a + k]) + w * (xy[2 * c + k] - xy[2 * a + k]);
  return [at(0), at(1)];
}
