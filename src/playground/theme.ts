import { onClick } from './dom.ts';
import { state, update, watch } from './state.ts';

/** Light or dark as the system is, until the user chooses. */
export function startTheme(): void {
  const { dataset, style } = document.documentElement;
  const system = matchMedia('(prefers-color-scheme: dark)');
  const apply = () => {
    dataset.theme = state.theme === 'auto' ? (system.matches ? 'dark' : 'light') : state.theme;
    style.colorScheme = dataset.theme;
  };
  watch(({ theme }) => theme, apply);
  system.addEventListener('change', apply);
  onClick('theme', () => update({ theme: dataset.theme === 'dark' ? 'light' : 'dark' }));
}
