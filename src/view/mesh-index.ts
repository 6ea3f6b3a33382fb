// All that shaders/view/locate.wgsl reads. It depends on the mesh alone, and is in textures since they hold far more than
// a storage binding and leave the fragment stage's few bindings free.
import { checkLimit } from '../core/limits.ts';
import { memo } from '../core/memo.ts';
import type { Context } from '../gpu/context.ts';
import { boundaryEdges } from '../mesh/adjacency.ts';
import { NONE, nextEdge, type Triangulation, triangleOf } from '../mesh/triangulation.ts';
import { buildCells } from './cells.ts';
import { Lattice, MAX_PACKED_TRIANGLES, packTriangles } from './lattice.ts';
import { RunTree } from './run-tree.ts';
import { meshLayout, ROW_BITS } from './schemas.ts';

const ROW = 2 ** ROW_BITS;

/** The slow part, kept for as long as the mesh is, for other views and other devices. */
const cellsOf = memo((mesh: Triangulation) => {
  const lattice = new Lattice(mesh);
  return buildCells(mesh, lattice, lattice.round(mesh.xy));
});

/** The boundary's half-edges, loop after loop, so that a run of them has a small box. */
function boundaryInOrder(mesh: Triangulation): Int32Array {
  const waiting = new Set(boundaryEdges(mesh));
  const ordered: number[] = [];
  for (let h of waiting) {
    while (waiting.delete(h)) {
      ordered.push(h);
      for (h = nextEdge(h); mesh.twins[h] !== NONE; ) h = nextEdge(mesh.twins[h]);
    }
  }
  return Int32Array.from(ordered);
}

/** Eight words for each node of a tree of the boundary: a box or an edge's ends, the skip, the triangle and its corner. */
function packShore(mesh: Triangulation, points: Int32Array): Int32Array {
  const edges = boundaryInOrder(mesh);
  const ends = new Int32Array(2 * edges.length).map(
    (_, n) => mesh.triangles[n % 2 ? nextEdge(edges[n >> 1]) : edges[n >> 1]],
  );
  const tree = new RunTree(points, ends, 2, 1);
  const pointOf = (end: number) => points.subarray(2 * ends[end], 2 * ends[end] + 2);
  const words = new Int32Array(8 * tree.length);
  for (let node = 0; node < tree.length; node++) {
    const edge = tree.runs[2 * node];
    const h = edges[edge];
    const record = tree.isLeaf(node)
      ? [...pointOf(2 * edge), ...pointOf(2 * edge + 1), tree.skips[node], triangleOf(h), h % 3]
      : [...tree.box(node), tree.skips[node], NONE];
    words.set(record, 8 * node);
  }
  return words;
}

export class MeshIndex {
  readonly mesh: Triangulation;
  readonly lattice: Lattice;
  readonly bindGroup: GPUBindGroup;
  /** Its part of the scene's uniforms. */
  readonly uniforms: { cellShift: number; cellColumns: number; shoreNodes: number };
  private readonly textures: GPUTexture[] = [];

  constructor({ device, root }: Context, mesh: Triangulation) {
    const texels = ROW * device.limits.maxTextureDimension2D;
    const advice = 'Draw a grid of the spline instead.';
    checkLimit(mesh.triangles.length / 3, Math.min(texels / 2, MAX_PACKED_TRIANGLES), 'triangle', advice);
    checkLimit(boundaryEdges(mesh).length, texels / 4, 'boundary edge', advice);
    this.mesh = mesh;
    this.lattice = new Lattice(mesh);
    const points = this.lattice.round(mesh.xy);
    const cells = cellsOf(mesh);
    const shore = packShore(mesh, points);
    this.uniforms = { cellShift: cells.shift, cellColumns: cells.columns, shoreNodes: shore.length / 8 };
    const views = {
      triangles: this.upload(device, packTriangles(mesh, points), 4),
      shore: this.upload(device, shore, 4),
      cells: this.upload(device, cells.entries, 1),
    };
    this.bindGroup = root.unwrap(root.createBindGroup(meshLayout, views));
  }

  destroy(): void {
    for (const texture of this.textures) texture.destroy();
  }

  private upload(device: GPUDevice, words: Int32Array, channels: 1 | 4): GPUTextureView {
    const count = words.length / channels;
    const rows = Math.floor(count / ROW);
    const texture = device.createTexture({
      label: 'trispline mesh',
      size: [ROW, Math.ceil(count / ROW)],
      format: channels === 1 ? 'r32sint' : 'rgba32sint',
      usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST,
    });
    this.textures.push(texture);
    const write = (row: number, width: number, height: number) => {
      const part = words.subarray(row * ROW * channels, (row * ROW + width * height) * channels);
      device.queue.writeTexture({ texture, origin: [0, row] }, part, { bytesPerRow: 4 * ROW * channels }, [
        width,
        height,
      ]);
    };
    if (rows > 0) write(0, ROW, rows);
    if (count % ROW > 0) write(rows, count % ROW, 1);
    return texture.createView();
  }
}
