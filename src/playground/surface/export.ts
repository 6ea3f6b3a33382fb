import { download, onClick } from '../dom.ts';
import { pick, state } from '../state.ts';
import { attempt, clearError, showProgress } from '../status.ts';
import type { SurfaceSpec } from '../worker/surface-spec.ts';
import { queues } from '../worker-queue.ts';
import type { Display } from './display.ts';

/** `wanted` is what the settings describe. A picture of earlier settings is refused, and not saved in its place. */
export function startExport(display: Display, wanted: () => SurfaceSpec, isShown: () => boolean): void {
  const save = async () => {
    const spec = wanted();
    const { format, outside, data, file } = state;
    if (format === 'png' && !isShown()) throw new Error('There is no picture of these settings yet.');
    const stem = data === 'file' && file ? `${file.name.replace(/\.[^.]*$/, '')}-surface` : data;
    const request = {
      ...pick(state, 'nodes', 'interval'),
      spec: outside === 'nan' ? spec : { ...spec, outside },
    };
    clearError();
    const bytes =
      format === 'png'
        ? await queues.surface.run('exportPicture', { picture: await display.read(), legend: display.legend })
        : await queues.surface.run('exportSurface', { ...request, format }, { onProgress: showProgress });
    download(`${stem}.${format}`, bytes as Uint8Array<ArrayBuffer>);
  };
  onClick('export', () => attempt('The export failed', save));
}
