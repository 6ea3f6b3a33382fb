import { download, onClick } from '../dom.ts';
import { lanes } from '../lane.ts';
import { pick, state } from '../state.ts';
import { attempt, clearError, showProgress } from '../status.ts';
import type { Recipe } from '../worker/recipe.ts';
import type { Display } from './display.ts';

/** `wanted` is what the settings describe. A picture that has fallen behind them is never saved in its place. */
export function startExport(display: Display, wanted: () => Recipe, isShown: () => boolean): void {
  const save = async () => {
    const recipe = wanted();
    const { format, outside, data, file } = state;
    if (format === 'png' && !isShown()) throw new Error('There is no picture of these settings yet.');
    const stem = data === 'file' && file ? `${file.name.replace(/\.[^.]*$/, '')}-surface` : data;
    const request = {
      ...pick(state, 'nodes', 'interval'),
      recipe: outside === 'nan' ? recipe : { ...recipe, outside },
    };
    clearError();
    const bytes =
      format === 'png'
        ? await lanes.surface.run('exportPicture', { picture: await display.read(), legend: display.legend })
        : await lanes.surface.run('exportSurface', { ...request, format }, { onProgress: showProgress });
    download(`${stem}.${format}`, bytes as Uint8Array<ArrayBuffer>);
  };
  onClick('export', () => attempt('The export failed', save));
}
