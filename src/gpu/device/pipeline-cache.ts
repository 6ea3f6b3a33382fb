// Pipelines are compiled asynchronously: a synchronous one would hold up the device, and the page that it draws.
import tgpu, { type TgpuBindGroupLayout } from 'typegpu';
import { memo } from '../../core/memo.ts';
import { type Context, handled } from './context.ts';

/** A pipeline, or the promise of it while it compiles. */
export type Compiling<Pipeline> = Pipeline | Promise<Pipeline>;

/** In group order. In a template, `name.entry` is an entry of `layouts[name]`. */
export type Layouts = Record<string, TgpuBindGroupLayout>;

export type RenderStages = Pick<GPURenderPipelineDescriptor, 'primitive' | 'depthStencil'> & {
  buffers?: GPUVertexBufferLayout[];
};

type Create<Pipeline> = (layout: GPUPipelineLayout, module: GPUShaderModule) => Promise<Pipeline>;

export const pipelineCacheOf = memo((context: Context) => new PipelineCache(context));

class PipelineCache {
  private readonly context: Context;
  private readonly pipelines = new Map<string, Compiling<GPUPipelineBase>>();

  constructor(context: Context) {
    this.context = context;
  }

  compute(template: string, layouts: Layouts): Compiling<GPUComputePipeline> {
    return this.cached(template, template, layouts, (layout, module) =>
      this.context.device.createComputePipelineAsync({ layout, compute: { module } }),
    );
  }

  /** A template is compiled once for each format, so it must always come with the same other stages. */
  render(
    template: string,
    layouts: Layouts,
    target: GPUColorTargetState,
    { buffers, ...stages }: RenderStages,
  ): Compiling<GPURenderPipeline> {
    return this.cached(target.format + template, template, layouts, (layout, module) =>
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
    template: string,
    layouts: Layouts,
    create: Create<Pipeline>,
  ): Compiling<Pipeline> {
    const { pipelines } = this;
    if (!pipelines.has(key)) {
      const compiling = this.compile(template, layouts, create);
      pipelines.set(key, compiling);
      // A failure is not kept, since the next try may have the memory that this one lacked.
      compiling.then(
        (pipeline) => pipelines.set(key, pipeline),
        () => pipelines.delete(key),
      );
    }
    return pipelines.get(key) as Compiling<Pipeline>;
  }

  private async compile<Pipeline>(template: string, layouts: Layouts, create: Create<Pipeline>): Promise<Pipeline> {
    const { context } = this;
    const { device, root } = context;
    const externals = Object.fromEntries(Object.entries(layouts).map(([name, layout]) => [name, layout.$]));
    // TypeGPU would take a word in a comment for the layout of that name.
    const code = tgpu.resolve({ template: template.replace(/\/\/.*/g, ''), externals });
    let created!: Promise<Pipeline>;
    await context.guard(() => {
      const bindGroupLayouts = Object.values(layouts).map((each) => root.unwrap(each));
      created = handled(create(device.createPipelineLayout({ bindGroupLayouts }), device.createShaderModule({ code })));
    });
    return context.settle(created);
  }
}

/** A record or list of pipelines once none is compiling. */
type Compiled<Wanted> = { [Name in keyof Wanted]: Awaited<Wanted[Name]> };

/** Puts each pipeline in the place of its promise. If all are ready it gives no promise, so the caller need not pause. */
export function allCompiled<Wanted extends object>(wanted: Wanted): Compiling<Compiled<Wanted>> {
  const compiled = wanted as Compiled<Wanted>;
  const waits = Object.entries(wanted)
    .filter(([, each]) => each instanceof Promise)
    .map(async ([name, each]) => Object.assign(wanted, { [name]: await each }));
  return waits.length === 0 ? compiled : handled(Promise.all(waits).then(() => compiled));
}
