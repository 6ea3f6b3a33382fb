import { download, onClick } from '../dom.ts';
import { lanes } from '../lane.ts';
import { pick, state } from '../state.ts';
import { attempt, clearError, showProgress } from '../status.ts';
import type { Recipe } from '../worker/recipe.ts';
import type { Display } from './display.ts';

export function startExport(display: Display, shown: () => Recipe | undefined): void {
  const save = async () => {
    const recipe = shown();
    if (!recipe) throw new Error('There is no surface yet.');
    const { format, outside, data, file } = state;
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
