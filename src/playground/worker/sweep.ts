import { type SweepOptions, sweep } from '../../sweep/index.ts';
import type { Report } from './progress.ts';

export function runSweep(
  options: Pick<SweepOptions, 'functions' | 'methods' | 'levels' | 'derivatives'>,
  report: Report,
) {
  return sweep({ ...options, onProgress: (share) => report({ label: 'Measuring errors', share }) });
}
