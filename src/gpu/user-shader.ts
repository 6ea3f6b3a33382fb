// A surface as a function in the user's own shader.
import tgpu, { type TgpuBindGroupLayout, type TgpuBuffer, type TgpuFn, type UniformFlag } from 'typegpu';
import * as d from 'typegpu/data';
import { checkOptionNames, checkWhole, demand } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import { checkLimit } from '../core/limits.ts';
import { extentOf } from '../mesh/triangulation.ts';
import type { Context } from './device/context.ts';
import { link, withPrefix } from './device/link.ts';
import type { FineIndexes } from './search/fine-index.ts';
import { type Pair, placePositions } from './search/placement.ts';
import { fineMeshEntries, inBoth, Placement } from './search/schemas.ts';
import { GPU_SHADERS } from './shaders.ts';
import type { PatchStore } from './store/patch-store.ts';
import { floatRange } from './store/range.ts';

export interface ShaderOptions {
  /** The number of the bind group that the code declares. Default 0. */
  readonly group?: number;
  /** Replaces `trispline` in every name, so that one shader can sample two surfaces. */
  readonly prefix?: string;
}

const Sample = d.struct({ value: d.f32, gradient: d.vec2f, inside: d.bool }).$name('TrisplineSample');

export interface SurfaceShader {
  /** WGSL that declares `fn trispline_sample(position: vec2f)`, with a `value`, a `gradient` and `inside`. */
  readonly code: string;
  readonly layout: GPUBindGroupLayout;
  /** New values keep it valid. After an update to another mesh, read it again. */
  readonly bindGroup: GPUBindGroup;
  /** The same function for TypeGPU. Give a pipeline `.with(typegpu.layout, bindGroup)`. */
  readonly typegpu: {
    readonly sample: TgpuFn<(position: d.Vec2f) => typeof Sample>;
    readonly layout: TgpuBindGroupLayout;
  };
}

const Scales = d.struct({ range: d.vec2f, extentsPerUnit: d.f32, recordLength: d.u32 }).$name('Scales');

/** WebGPU quotes the name when it refuses another stage. */
const createLayout = () =>
  tgpu
    .bindGroupLayout({
      ...fineMeshEntries,
      records: { storage: d.arrayOf(d.vec4f), ...inBoth },
      placement: { uniform: Placement, ...inBoth },
      scales: { uniform: Scales, ...inBoth },
    })
    .$name('trispline_for_compute_and_fragment_shaders');

const sharedLayout = createLayout();

interface Bound {
  readonly source: string;
  readonly bindGroup: GPUBindGroup;
  readonly placement: TgpuBuffer<typeof Placement> & UniformFlag;
  readonly scales: TgpuBuffer<typeof Scales> & UniformFlag;
}

/** What all of a surface's shaders bind. Nothing is made until one is asked for. */
export class UserShaders {
  private readonly context: Context;
  private readonly indexes: FineIndexes;
  private store: PatchStore;
  private origin: Pair;
  private bound?: Bound;

  constructor(context: Context, indexes: FineIndexes, store: PatchStore, origin: Pair) {
    this.context = context;
    this.indexes = indexes;
    this.store = store;
    this.origin = origin;
  }

  /** `check` throws once the surface can no longer be used. */
  create(options: ShaderOptions, check: () => void): SurfaceShader {
    const { device, root } = this.context;
    checkOptionNames(options, ['group', 'prefix']);
    const group = checkWhole('group', options.group ?? 0, 0, device.limits.maxBindGroups - 1);
    const { prefix = 'trispline' } = options;
    const isName = typeof prefix === 'string' && /^[a-z]\w*$/i.test(prefix);
    demand('prefix', prefix, isName, 'a letter followed by letters, digits or underscores');
    const { source } = this.bind();
    const template = withPrefix(source, prefix);
    const bindGroup = () => {
      check();
      if (this.bind().source === source) return this.bind().bindGroup;
      throw new TrisplineError('unsupported', 'The surface now holds another kind of spline. Call shader() again.');
    };
    return {
      code: withPrefix(tgpu.resolve({ template, externals: groupsOf(createLayout().$idx(group)) }), prefix, template),
      layout: root.unwrap(sharedLayout),
      get bindGroup() {
        return bindGroup();
      },
      typegpu: typedFunction(template, prefix),
    };
  }

  /** Keeps up with a surface's update. */
  follow(store: PatchStore, origin: Pair): void {
    if (store !== this.store) this.destroy();
    [this.store, this.origin] = [store, origin];
    this.bound?.scales.write(scalesOf(store));
  }

  destroy(): void {
    this.bound?.placement.destroy();
    this.bound?.scales.destroy();
    this.bound = undefined;
  }

  private bind(): Bound {
    if (this.bound) return this.bound;
    const { store } = this;
    const { root } = this.context;
    const advice = 'A shader binds one buffer of coefficients. Use sampleBuffer or gridTexture, which have no limit.';
    checkLimit(store.mesh.triangles.length / 3, store.chunkTriangles, 'triangle', advice);
    const placed = placePositions(store.mesh, this.origin);
    const { index } = this.indexes.of(store.mesh);
    const placement = root.createBuffer(Placement, placed).$usage('uniform');
    const scales = root.createBuffer(Scales, scalesOf(store)).$usage('uniform');
    const entries = { ...index.entries, records: store.chunks[0].buffer, placement, scales };
    const source = link({
      entry: 'sample',
      files: GPU_SHADERS,
      generated: { patch: store.lastingCode },
      constants: { ...index.constants, IS_EXTENDED: store.patches.isExtended === true },
      layouts: { mesh: sharedLayout, patches: sharedLayout, work: sharedLayout },
    }).replace(/ *\/\/.*/g, '');
    this.bound = { source, placement, scales, bindGroup: root.unwrap(root.createBindGroup(sharedLayout, entries)) };
    return this.bound;
  }
}

function scalesOf({ mesh, patches, recordLength }: PatchStore): d.Infer<typeof Scales> {
  return { range: floatRange(patches), extentsPerUnit: 1 / extentOf(mesh.bounds), recordLength };
}

/** The kernels' three groups are one here. */
function groupsOf(layout: TgpuBindGroupLayout) {
  return { mesh: layout.$, patches: layout.$, work: layout.$ };
}

function typedFunction(template: string, prefix: string): SurfaceShader['typegpu'] {
  const layout = createLayout();
  const declarations = tgpu['~unstable'].declare(template).$uses(groupsOf(layout));
  // TypeGPU replaces the word `declarations` by nothing, and adds them to the module.
  const body = `(position) {
  declarations
  let found = ${prefix}_sample(position);
  return Sample(found.value, found.gradient, found.inside);
}`;
  const sample = tgpu.fn([d.vec2f], Sample)(body).$uses({ declarations, Sample }).$name(`${prefix}Sample`);
  return { sample, layout };
}
