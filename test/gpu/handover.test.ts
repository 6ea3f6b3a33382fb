import { expect, onTestFinished, test } from 'vitest';
import { interpolate, interpolateFunction, rectangleMesh } from '../../src/index.ts';
import { packForView, unpackForView } from '../../src/view/handover.ts';
import { createView } from '../../src/view/index.ts';
import { useGpu } from '../support/gpu.ts';
import { comparePixels, onMap, PLAIN } from '../support/pictures.ts';
import { clusteredPoints, franke, valuesAt } from '../support/points.ts';

const gpu = useGpu();

async function viewOf(settings) {
  const view = await createView({ width: 96, height: 64 }, { gpu: gpu(), ...PLAIN, ...settings });
  onTestFinished(() => view.destroy());
  return view;
}

test.each([{}, { shading: 'error', reference: 'franke' }])(
  'a posted spline draws and probes the same: %o',
  async (look) => {
    const sites = Float64Array.of(0, 0, 1, 0, 1, 1, 0, 1, ...clusteredPoints(400));
    const spline = interpolate(sites, valuesAt(sites, franke));
    const posted = structuredClone(packForView(spline, { withMesh: true, withIndex: true, reference: look.reference }));
    expect(Object.keys(unpackForView(posted).mesh.triangulation.computed)).toEqual(
      expect.arrayContaining(['startGrid', 'gpuCells', 'gpuBoundary']),
    );
    const [own, received] = [
      await viewOf({ spline, ...look }),
      await viewOf({ spline: unpackForView(posted), ...look }),
    ];
    expect(await received.read()).toEqual(await own.read());
    expect(received.probe(40, 30)).toEqual(own.probe(40, 30));
    expect(own.probe(40, 30)).toBeDefined();
  },
);

test('a large upload is spread over many turns, and gives way to newer values', async () => {
  const mesh = rectangleMesh(260);
  const view = await viewOf({});
  const { queue } = gpu().device;
  const write = queue.writeBuffer;
  let bytes = 0;
  queue.writeBuffer = (...args) => {
    bytes += args[4] ?? 0;
    return write.apply(queue, args);
  };
  onTestFinished(() => Reflect.deleteProperty(queue, 'writeBuffer'));

  view.set({ spline: interpolateFunction(mesh, 'x') });
  const superseded = view.draw();
  expect(bytes, 'of some 20 MB').toBe(0);
  const { computed } = mesh.triangulation;
  expect(computed.gpuCells).toBeUndefined();
  view.set({ spline: interpolateFunction(mesh, 'x*y') });
  const { inside, worst } = await comparePixels(
    view,
    onMap(view, (x, y) => (Math.min(x, y, 1 - x, 1 - y) < 0 ? NaN : x * y)),
  );
  await superseded;
  expect(inside).toBeGreaterThan(3000);
  expect(worst).toBeLessThan(0.6);
  expect(bytes).toBeGreaterThan(2e7);
  const { x, y, value } = view.probe(40, 30);
  expect(value).toBeCloseTo(x * y, 12);
  expect(computed.gpuCells).toBeDefined();
  expect(computed.startGrid, 'which is built in one step').toBeUndefined();

  view.set({ spline: interpolateFunction(mesh, 'y') });
  const abandoned = view.draw();
  view.destroy();
  await expect(abandoned).rejects.toMatchObject({ code: 'destroyed' });
});
