import { spawnSync } from 'node:child_process';

let found;

/** A Python that has SciPy: PYTHON if set, else Debian's own, which need not be first on PATH, else the one on PATH. */
export function findPython() {
  const candidates = process.env.PYTHON ? [process.env.PYTHON] : ['/usr/bin/python3', 'python3', 'python'];
  found ??= candidates.find((python) => spawnSync(python, ['-c', 'import scipy']).status === 0);
  if (found) return found;
  throw new Error(`No SciPy in ${candidates.join(', ')}. Install it (Debian: python3-scipy), or set PYTHON.`);
}
