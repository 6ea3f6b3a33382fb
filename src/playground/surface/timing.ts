// Times this device, and offers the result to copy.
import { counted } from '../../core/notices.ts';
import { byId, copyText, onClick } from '../dom.ts';
import { medianTimes, type Times } from '../median-time.ts';
import { state, update } from '../state.ts';
import { attempt, showProgress } from '../status.ts';
import { duration, toDigits } from '../wording.ts';
import { queues } from '../worker-queue.ts';
import { seriesOf } from './choices.ts';
import type { Display } from './display.ts';

/** The camera moves from frame to frame, so that nothing is reused. */
async function timeFrames(display: Display): Promise<Times> {
  const { camera } = display;
  let frame = 0;
  try {
    return await medianTimes(() => {
      const sway = Math.sin(++frame / 10);
      display.set({ camera: { bearing: camera.bearing + 10 * sway, span: camera.span * (1 + sway / 20) } });
      return display.draw();
    });
  } finally {
    display.set({ camera: { bearing: camera.bearing } });
    display.set({ camera: state.camera ? camera : 'fit' });
    await display.draw();
  }
}

async function measure(display: Display): Promise<string> {
  const { spline, mode } = display.settings;
  if (!spline || !state.summary) throw new Error('There is no surface yet.');
  update({ isPlaying: state.isPlaying && !seriesOf(state), particles: false });
  showProgress({ label: 'Timing frames' });
  const frame = await timeFrames(display);
  const rates = await queues.surface.run('timeSampling', { hasGpu: state.hasGpu }, { onProgress: showProgress });
  const { width, height } = byId<HTMLCanvasElement>('surface');
  const adapter = display.gpu?.adapter;
  const rate = (perSecond: number) => `${toDigits(perSecond / 1e6)} million samples a second`;
  const apart = ({ host, gpu }: Times) => `host ${duration(host)}, GPU ${duration(gpu)}`;
  return [
    `Adapter: ${adapter ? `${adapter.name}${adapter.software ? ' (software)' : ''}` : 'none'}`,
    `Frame: ${duration(frame.total)} (${mode === '3d' ? '3D' : 'map'}, ${width} × ${height}, ${spline.method}, ${counted(state.summary.triangles, 'triangle')})`,
    ...(rates.gpu ? [`GPU: ${rate(rates.gpu.rate)}, read back`] : []),
    `CPU: ${rate(rates.cpu)}`,
    `Samples: a ${rates.width} × ${rates.height} grid, clough-tocher, ${counted(rates.triangles, 'triangle')}`,
    ...(rates.gpu
      ? [
          `A frame: ${apart(frame)}`,
          `That grid, left on the GPU: ${apart(rates.gpu.grid)}`,
          `New values at its ${counted(rates.points, 'point')}: ${apart(rates.gpu.values)}`,
        ]
      : []),
    `Browser: ${navigator.userAgent}`,
  ].join('\n');
}

export function startTiming(display: Display): void {
  const [button, result] = [byId<HTMLButtonElement>('time'), byId<HTMLTextAreaElement>('timing')];
  onClick('time', async () => {
    if (button.ariaDisabled) return;
    button.ariaDisabled = 'true';
    await attempt('This device could not be timed', async () => {
      result.value = await measure(display);
      byId('copy').textContent = 'Copy';
      byId('timing-result').hidden = false;
    });
    button.ariaDisabled = null;
  });
  onClick('copy', async () => {
    const isCopied = await copyText(result.value);
    if (!isCopied) result.select();
    byId('copy').textContent = isCopied ? 'Copied' : 'Selected: copy it with the keyboard';
  });
}
