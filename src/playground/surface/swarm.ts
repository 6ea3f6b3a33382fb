// Particles on one GPU: a surface of their own, the shader that moves them on it, and the one that draws them.
import type { Gpu, Surface } from '../../gpu/index.ts';
import type { Spline } from '../../index.ts';
import { EYE_DISTANCE, type Projection, stretchOf } from '../../internal.ts';
import moving from './particles.wgsl?raw';
import drawing from './streaks.wgsl?raw';

const WORKGROUPS = 48;
const COUNT = 64 * WORKGROUPS;
/** The layout of `Particle`, and the size of `Scene`, in bytes. */
const PARTICLE = { ends: 16, opacity: 32, size: 48 };
const SCENE_BYTES = 128;
/** In spans a second. */
const SPEED = 0.09;
const SLOPE_SAMPLES = 200;

/** The mean slope at some of the sites, by a unit of x. */
function usualSlopeOf(spline: Spline): number {
  const { xy } = spline.mesh.triangulation;
  const stretch = stretchOf(spline.mesh.triangulation);
  let sum = 0;
  for (let n = 0; n < SLOPE_SAMPLES; n++) {
    const at = 2 * Math.floor((n * xy.length) / 2 / SLOPE_SAMPLES);
    const [dx, dy] = spline.gradient(xy[at], xy[at + 1]);
    sum += Math.hypot(dx, dy / stretch) || 0;
  }
  return sum / SLOPE_SAMPLES || 1;
}

export class Swarm {
  readonly gpu: Gpu;
  readonly #surface: Surface;
  readonly #canvas: GPUCanvasContext;
  readonly #buffers: Record<'scene' | 'particles' | 'halfSize', GPUBuffer>;
  readonly #ownLayout: GPUBindGroupLayout;
  readonly #drawing: Promise<GPURenderPipeline>;
  #moving?: { code: string; pipeline: Promise<GPUComputePipeline> };
  #shader: ReturnType<Surface['shader']>;
  #bounds: readonly number[];
  #usualSlope: number;
  #isDestroyed = false;

  constructor(gpu: Gpu, canvas: HTMLCanvasElement, spline: Spline) {
    const { device } = gpu;
    this.gpu = gpu;
    this.#surface = gpu.upload(spline);
    try {
      this.#shader = this.#surface.shader({ group: 1 });
    } catch (error) {
      this.#surface.destroy();
      throw error;
    }
    this.#bounds = spline.mesh.bounds;
    this.#usualSlope = usualSlopeOf(spline);
    const { UNIFORM, COPY_DST, STORAGE, VERTEX } = GPUBufferUsage;
    this.#buffers = {
      scene: device.createBuffer({ size: SCENE_BYTES, usage: UNIFORM | COPY_DST }),
      halfSize: device.createBuffer({ size: 16, usage: UNIFORM | COPY_DST }),
      particles: device.createBuffer({ size: COUNT * PARTICLE.size, usage: STORAGE | VERTEX }),
    };
    this.#ownLayout = device.createBindGroupLayout({
      entries: (['uniform', 'storage'] as const).map((type, binding) => ({
        binding,
        visibility: GPUShaderStage.COMPUTE,
        buffer: { type },
      })),
    });
    const format = navigator.gpu.getPreferredCanvasFormat();
    this.#canvas = canvas.getContext('webgpu') as GPUCanvasContext;
    this.#canvas.configure({ device, format, alphaMode: 'premultiplied' });
    this.#drawing = streakPipeline(device, format);
  }

  /** The particles stay where they are, and go on over another surface. */
  follow(spline: Spline): void {
    this.#surface.update(spline);
    this.#bounds = spline.mesh.bounds;
    this.#usualSlope = usualSlopeOf(spline);
    this.#shader = this.#surface.shader({ group: 1 });
  }

  setValues(values: ArrayLike<number>): Promise<void> {
    return this.#surface.setValues(values);
  }

  /** Moves the particles on by some seconds, draws them, and resolves when the GPU has done so. */
  async advance(seconds: number, projectionNow: () => Projection): Promise<void> {
    const { device } = this.gpu;
    const { scene, particles, halfSize } = this.#buffers;
    const shader = this.#shader;
    const [move, draw] = await Promise.all([this.#movingFor(shader), this.#drawing]);
    if (this.#isDestroyed || shader !== this.#shader) return;
    const projection = projectionNow();
    const bind = (layout: GPUBindGroupLayout, ...buffers: GPUBuffer[]) =>
      device.createBindGroup({
        layout,
        entries: buffers.map((buffer, binding) => ({ binding, resource: { buffer } })),
      });
    device.queue.writeBuffer(scene, 0, this.#sceneOf(projection, seconds));
    device.queue.writeBuffer(halfSize, 0, Float32Array.of(projection.stage.width / 2, projection.stage.height / 2));

    const encoder = device.createCommandEncoder();
    const compute = encoder.beginComputePass();
    compute.setPipeline(move);
    compute.setBindGroup(0, bind(this.#ownLayout, scene, particles));
    compute.setBindGroup(1, shader.bindGroup);
    compute.dispatchWorkgroups(WORKGROUPS);
    compute.end();
    const view = this.#canvas.getCurrentTexture().createView();
    const render = encoder.beginRenderPass({ colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }] });
    render.setPipeline(draw);
    render.setBindGroup(0, bind(draw.getBindGroupLayout(0), halfSize));
    render.setVertexBuffer(0, particles);
    render.draw(4, COUNT);
    render.end();
    device.queue.submit([encoder.finish()]);
    await this.gpu.context.workDone();
  }

  destroy(): void {
    this.#isDestroyed = true;
    for (const resource of [this.#surface, ...Object.values(this.#buffers)]) resource.destroy();
    this.#canvas.unconfigure();
  }

  #movingFor({ code, layout }: ReturnType<Surface['shader']>): Promise<GPUComputePipeline> {
    const { device } = this.gpu;
    if (this.#moving?.code !== code) {
      const pipeline = device.createComputePipelineAsync({
        layout: device.createPipelineLayout({ bindGroupLayouts: [this.#ownLayout, layout] }),
        compute: { module: device.createShaderModule({ code: `${code}\n${moving}` }) },
      });
      this.#moving = { code, pipeline };
    }
    return this.#moving.pipeline;
  }

  /** The members of `Scene`, in order. */
  #sceneOf(projection: Projection, seconds: number): Float32Array<ArrayBuffer> {
    const { scale, stage, shortSide, right, up, forward, eye, window, camera } = projection;
    const { origin } = this.#surface;
    const toClip = (axis: readonly number[], side: number) =>
      axis.map((n) => (2 * n * shortSide * EYE_DISTANCE) / side);
    // Particles are born in and around what is in view, so that there are as many when it is close.
    const [x, y] = [0, 1].map((axis) => {
      const margin = stage.is3d ? (window[2 + axis] - window[axis]) / 2 : 0;
      const low = Math.max(this.#bounds[axis], window[axis] - margin);
      return [low - origin[axis], Math.min(this.#bounds[2 + axis], window[2 + axis] + margin) - low];
    });
    return Float32Array.from([
      ...[scale[0], scale[1], stage.is3d ? scale[2] : 0, 0],
      ...[...projection.toScene(origin[0], origin[1], 0), 0],
      ...[...toClip(right, stage.width), 0],
      ...[...toClip(up, stage.height), 0],
      ...[...forward, EYE_DISTANCE],
      ...[...eye, 1],
      ...[x[0], y[0], x[1], y[1]],
      ...[seconds, SPEED, this.#usualSlope * camera.span, 2 ** 24 * Math.random()],
    ]);
  }
}

function streakPipeline(device: GPUDevice, format: GPUTextureFormat): Promise<GPURenderPipeline> {
  const module = device.createShaderModule({ code: drawing });
  const over = { srcFactor: 'one', dstFactor: 'one-minus-src-alpha' } as const;
  const attributes: GPUVertexAttribute[] = [
    { shaderLocation: 0, offset: PARTICLE.ends, format: 'float32x4' },
    { shaderLocation: 1, offset: PARTICLE.opacity, format: 'float32' },
  ];
  return device.createRenderPipelineAsync({
    layout: 'auto',
    vertex: { module, buffers: [{ arrayStride: PARTICLE.size, stepMode: 'instance', attributes }] },
    fragment: { module, targets: [{ format, blend: { color: over, alpha: over } }] },
    primitive: { topology: 'triangle-strip' },
  });
}
