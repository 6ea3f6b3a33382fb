// A sweep's options, all checked before any long work starts.

import { QUANTITIES } from '../accuracy/types.ts';
import { checkCallback, checkChoice, checkOptionNames, checkWhole, demand, shown } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import { type GridShape, resolveGrid } from '../core/grid.ts';
import { checkLimit } from '../core/limits.ts';
import { DATA_METHODS, METHODS } from '../elements/methods.ts';
import { type FunctionInput, resolveFunction } from '../formula/index.ts';
import { rectangleMesh } from '../mesh/build/rectangle.ts';
import { checkMesh, type Mesh } from '../mesh/mesh.ts';
import { MAX_LAGRANGE_DEGREE } from '../spline/interpolate-function.ts';
import { DERIVATIVE_SOURCES } from './fit.ts';
import type { SweepOptions } from './types.ts';

const OPTION_NAMES = [
  ...['methods', 'functions', 'mesh', 'levels', 'derivatives', 'degree', 'quantity'],
  ...['width', 'height', 'bounds', 'gpu', 'onRow', 'onProgress', 'signal'],
];
const MAX_LEVELS = 12;
/** The unit square with 2,048 cells a side. */
const MAX_FINEST_TRIANGLES = 2 ** 23;
const PRIME_STEPS = [499, 1049, 2099, 4099, 8209];
const NODES_A_TRIANGLE = 8;

export type Settings = ReturnType<typeof resolveSettings>;

export function resolveSettings(options: SweepOptions) {
  checkOptionNames(options, OPTION_NAMES);
  const mesh = checkMesh(options.mesh ?? rectangleMesh(2));
  const levels = checkWhole('levels', options.levels ?? 5, 1, MAX_LEVELS);
  const finest = (mesh.triangles.length / 3) * 4 ** (levels - 1);
  checkLimit(finest, MAX_FINEST_TRIANGLES, 'triangle', { option: 'levels', direction: 'lower' });
  const derivatives = checkChoice('derivatives', options.derivatives ?? 'exact', DERIVATIVE_SOURCES);
  const usable = derivatives === 'exact' ? METHODS : DATA_METHODS;
  const name = derivatives === 'exact' ? 'A method' : `With derivatives '${derivatives}', a method`;
  const { gpu, onRow } = options;
  demand('gpu', gpu, gpu === undefined || typeof gpu?.upload === 'function', 'from createGpu()');
  checkCallback('onRow', onRow);
  return {
    mesh,
    levels,
    derivatives,
    methods: distinct('methods', options.methods ?? usable).map((method) => checkChoice(name, method, usable)),
    functions: labelled(distinct('functions', options.functions ?? ['franke'])),
    degree: checkWhole('degree', options.degree ?? 3, 1, MAX_LAGRANGE_DEGREE),
    quantity: checkChoice('quantity', options.quantity ?? 'value', QUANTITIES),
    shape: chooseShape(options, mesh, finest),
  };
}

function distinct<Item>(name: string, list: readonly Item[]): Item[] {
  if (Array.isArray(list) && list.length > 0) return [...new Set<Item>(list)];
  throw new TrisplineError('invalid-argument', `${name} must be an array of one or more, not ${shown(list)}.`);
}

/** Rows are told apart by their labels, which callbacks may share. */
function labelled(inputs: FunctionInput[]) {
  const labels = inputs.map((input) => resolveFunction(input).label);
  return inputs.map((input, k) => {
    const isShared = labels.indexOf(labels[k]) !== labels.lastIndexOf(labels[k]);
    return { input, label: isShared ? `${labels[k]} #${k + 1}` : labels[k] };
  });
}

/** With a prime number of steps, nodes do not fall on the same few places in every cell of a regular mesh. */
function chooseShape({ width, height, bounds }: SweepOptions, mesh: Mesh, finest: number): GridShape {
  const steps = PRIME_STEPS.find((count) => count ** 2 >= NODES_A_TRIANGLE * finest) ?? Math.max(...PRIME_STEPS);
  const side = width ?? height ?? steps + 1;
  return resolveGrid({ width: side, height: height ?? side, bounds }, mesh.bounds);
}
