import { execFileSync } from 'node:child_process';
import { findPython } from '../../scripts/python.mjs';

export { findPython };

/** Runs a program in a Python that has SciPy. It finds `input` in `data`, and prints its answer as JSON. */
export function runPython(program, input = null) {
  const json = JSON.stringify(input, (_, value) => (ArrayBuffer.isView(value) ? Array.from(value) : value));
  const source = `import json, sys\ndata = json.load(sys.stdin)\n${program}`;
  return JSON.parse(execFileSync(findPython(), ['-c', source], { input: json, encoding: 'utf8', maxBuffer: 2 ** 30 }));
}
