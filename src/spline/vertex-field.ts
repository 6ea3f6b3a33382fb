// From the user's columns to the field that an element reads.
import { TrisplineError } from '../core/errors.ts';
import { creasedField } from '../derivatives/creases.ts';
import { type EstimatorName, estimateDerivatives } from '../derivatives/estimators.ts';
import type { Field } from '../elements/element.ts';
import { ELEMENTS, type Method } from '../elements/methods.ts';
import type { Range } from '../elements/range.ts';
import { restrain } from '../elements/restrain.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { rescaled } from '../mesh/rescale.ts';
import type { Sources } from '../mesh/shaped.ts';
import { type Column, type DuplicateRule, gatherColumn } from './data.ts';
import { boundField, checkValues, clampAll } from './range.ts';

export interface FieldSettings {
  readonly method: Method;
  readonly derivatives: EstimatorName;
  readonly duplicates: DuplicateRule;
  readonly range?: Range;
  readonly isExtended: boolean;
}

export function vertexField(mesh: Mesh, columns: Column[], settings: FieldSettings): Field {
  const { range, isExtended } = settings;
  if (range) checkValues(columns[0].numbers, mesh.sites.vertexOfPoint, range);
  const atVertices = columns.map((column) => columnAtVertices(mesh, column, settings.duplicates));
  // A fit may have put an added vertex out of range.
  clampAll(atVertices[0], range);
  const field = { ...completeField(mesh, atVertices, settings), isExtended };
  return range ? boundField(mesh.triangulation, field, range, settings.method) : field;
}

/** One column in the order of the vertices, and in the units of the rescaled mesh. */
function columnAtVertices({ sites, sources, triangulation }: Mesh, column: Column, rule: DuplicateRule): Float64Array {
  if (!sources) return gatherColumn(column, sites, rule);
  const { stride } = column;
  const numbers = spreadToVertices(sources, gatherColumn(column, sources.sites, rule), stride);
  const [x, y] = triangulation.units ?? [1, 1];
  return stride > 1
    ? numbers.map((number, i) => number * x ** (stride - 1 - (i % stride)) * y ** (i % stride))
    : numbers;
}

/** One column of data, from the order of the sites to that of the mesh's vertices. */
function spreadToVertices({ origins, stencils }: Sources, atSites: Float64Array, stride: number): Float64Array {
  const spread = new Float64Array(stride * origins.length);
  for (let v = 0; v < origins.length && stride * origins[v] < atSites.length; v++) {
    for (let k = 0; k < stride; k++) spread[stride * v + k] = atSites[stride * origins[v] + k];
  }
  stencils.forEach(({ sites, weights }, added) => {
    for (let k = 0; k < stride; k++) {
      // Differences from one site keep level data exactly level.
      const base = atSites[stride * sites[0] + k];
      const rise = sites.reduce((sum, site, i) => sum + weights[i] * (atSites[stride * site + k] - base), 0);
      spread[stride * (origins.length - stencils.length + added) + k] = base + rise;
    }
  });
  return spread;
}

/** The data at the vertices, with estimates for the derivatives that the element needs and the user did not give. */
function completeField({ triangulation }: Mesh, given: Float64Array[], { method, derivatives }: FieldSettings): Field {
  const mesh = rescaled(triangulation);
  const { order } = ELEMENTS[method];
  const none = new Float64Array(0);
  const [values, gradients, hessians = none] = given;
  if (order === 0 || given.length > order) {
    return { mesh, values, gradients: gradients ?? none, hessians, edgeRule: 'normal' };
  }
  if (!mesh.creases || gradients) {
    const estimated = estimateDerivatives(derivatives, mesh, values, order, gradients);
    const field: Field = { mesh, values, ...estimated, edgeRule: 'neighbour' };
    const isRestrained = order === 2 && !gradients && derivatives === 'auto';
    return isRestrained ? { ...field, overshoots: restrain(field, ELEMENTS[method].patches(field)) } : field;
  }
  if (order === 2) {
    throw new TrisplineError('unsupported', `'${method}' cannot crease along breaklines. Use 'clough-tocher'.`);
  }
  const creased = creasedField(
    mesh,
    values,
    (cut, onSides) => estimateDerivatives(derivatives, cut, onSides, order).gradients,
  );
  return { ...creased, hessians, edgeRule: 'neighbour' };
}
