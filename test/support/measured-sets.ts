// Nine sets of real measurements, as rows of x, y, z and a fold. They need the public data files.
import { readFileSync } from 'node:fs';
import { publicData } from './paths.ts';

export const MEASURED_SETS = 'coal-ash temperature rainfall radiation park terrain glacier magnetics ship'.split(' ');

export function readMeasured(name) {
  const lines = readFileSync(publicData(`measured/${name}.txt`), 'utf8')
    .trim()
    .split('\n');
  return lines.slice(1).map((line) => line.split(' ').map(Number));
}

/** The root-mean-square error when each fold from 0 up is predicted from all other rows, inside their hull. */
export function foldError(rows, build) {
  const folds = new Set(rows.map((row) => row[3]).filter((fold) => fold >= 0));
  const errors = [...folds].flatMap((fold) => {
    const rest = rows.filter((row) => row[3] !== fold);
    const spline = build(
      rest.flatMap((row) => row.slice(0, 2)),
      rest.map((row) => row[2]),
    );
    return rows
      .filter((row) => row[3] === fold)
      .map(([x, y, z]) => spline.value(x, y) - z)
      .filter(Number.isFinite);
  });
  return Math.hypot(...errors) / Math.sqrt(errors.length);
}
