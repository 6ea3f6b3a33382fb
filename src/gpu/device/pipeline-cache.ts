// Pipelines are compiled asynchronously: a synchronous one would hold up the device, and the page that it draws.

import tgpu, { type TgpuRoot } from 'typegpu';
import { handled } from './handled.ts';
import { link, type Program } from './link.ts';

/** A pipeline, or the promise of it while it compiles. */
export type Compiling<Pipeline> = Pipeline | Promise<Pipeline>;

export type RenderStages = Pick<GPURenderPipelineDescriptor, 'primitive' | 'depthStencil'> & {
  buffers?: GPUVertexBufferLayout[];
};

type Create<Created> = (layout: GPUPipelineLayout, module: GPUShaderModule) => Created;

/** What the cache needs of the `Context` that owns it. */
interface Owner {
  readonly device: GPUDevice;
  readonly root: TgpuRoot;
  guard(calls: () => void): Promise<void>;
  settle<Result>(promise: Promise<Result>): Promise<Result>;
}

/** Every pipeline of one device. A program is linked and compiled only the first time that it is asked for. */
export class PipelineCache {
  private readonly context: Owner;
  private readonly pipelines = new Map<string, Compiling<GPUPipelineBase>>();

  constructor(context: Owner) {
    this.context = context;
  }

  compute(program: Program): Compiling<GPUComputePipeline> {
    return this.cached(keyOf(program), program, (layout, module) =>
      this.context.device.createComputePipelineAsync({ layout, compute: { module } }),
    );
  }

  /** For work that must reach the queue before its call returns. The device compiles it before it does anything else. */
  computeAtOnce(program: Program): GPUComputePipeline {
    const { context, pipelines } = this;
    const key = keyOf(program);
    const known = pipelines.get(key);
    if (known && !(known instanceof Promise)) return known as GPUComputePipeline;
    const { created, accepted } = this.build(program, (layout, module) =>
      context.device.createComputePipeline({ layout, compute: { module } }),
    );
    pipelines.set(key, created);
    accepted.catch(() => pipelines.delete(key));
    return created;
  }

  /** A program is compiled once for each format, so it must always come with the same other stages. */
  render(
    program: Program,
    target: GPUColorTargetState,
    { buffers, ...stages }: RenderStages,
  ): Compiling<GPURenderPipeline> {
    return this.cached(target.format + keyOf(program), program, (layout, module) =>
      this.context.device.createRenderPipelineAsync({
        layout,
        vertex: { module, buffers },
        fragment: { module, targets: [target] },
        ...stages,
      }),
    );
  }

  private cached<Pipeline extends GPUPipelineBase>(
    key: string,
    program: Program,
    create: Create<Promise<Pipeline>>,
  ): Compiling<Pipeline> {
    const { pipelines } = this;
    if (!pipelines.has(key)) {
      const compiling = this.compile(program, create);
      pipelines.set(key, compiling);
      // A failure is not kept, since the next try may have the memory that this one lacked.
      compiling.then(
        (pipeline) => pipelines.set(key, pipeline),
        () => pipelines.delete(key),
      );
    }
    return pipelines.get(key) as Compiling<Pipeline>;
  }

  private async compile<Pipeline>(program: Program, create: Create<Promise<Pipeline>>): Promise<Pipeline> {
    const { created, accepted } = this.build(program, (layout, module) => handled(create(layout, module)));
    await accepted;
    return this.context.settle(created);
  }

  private build<Created>(program: Program, create: Create<Created>) {
    const { context } = this;
    const { device, root } = context;
    const { layouts } = program;
    const externals = Object.fromEntries(Object.entries(layouts).map(([name, layout]) => [name, layout.$]));
    // TypeGPU would take a word in a comment for the layout of that name.
    const code = tgpu.resolve({ template: link(program).replace(/\/\/.*/g, ''), externals });
    let created!: Created;
    const accepted = context.guard(() => {
      const bindGroupLayouts = Object.values(layouts).map((each) => root.unwrap(each));
      created = create(device.createPipelineLayout({ bindGroupLayouts }), device.createShaderModule({ code }));
    });
    return { created, accepted };
  }
}

function keyOf({ entry, constants, generated = {} }: Program): string {
  return entry + JSON.stringify(constants) + Object.values(generated).join();
}

/** A record or list of pipelines once none is compiling. */
type Compiled<Wanted> = { [Name in keyof Wanted]: Awaited<Wanted[Name]> };

/** Replaces each promise in `wanted` by its pipeline. If all are ready it returns no promise, so nothing waits. */
export function allCompiled<Wanted extends object>(wanted: Wanted): Compiling<Compiled<Wanted>> {
  const compiled = wanted as Compiled<Wanted>;
  const waits = Object.entries(wanted)
    .filter(([, each]) => each instanceof Promise)
    .map(async ([name, each]) => Object.assign(wanted, { [name]: await each }));
  return waits.length === 0 ? compiled : handled(Promise.all(waits).then(() => compiled));
}
