import { checkChoice, checkOptionNames, checkWhole } from '../core/arguments.ts';
import { errorWithRemedy } from '../core/errors.ts';
import type { Field } from '../elements/element.ts';
import { ELEMENTS, METHODS, type Method } from '../elements/methods.ts';
import { sampleFunction } from '../elements/sample-function.ts';
import { describeFit } from '../fit/description.ts';
import { domainOf } from '../fit/domain.ts';
import { fitSurface } from '../fit/fit.ts';
import { type FunctionInput, resolveFunction } from '../formula/index.ts';
import { triangulate } from '../mesh/build/triangulate.ts';
import { Mesh } from '../mesh/mesh.ts';
import { Spline } from './spline.ts';

export interface InterpolateFunctionOptions {
  /** The element on each triangle. Default `'clough-tocher'`. */
  readonly method?: Method;
  /** For `'lagrange'` alone: the degree, from 1 to 10. Default 3. */
  readonly degree?: number;
}

export const MAX_LAGRANGE_DEGREE = 10;

/**
 * The interpolant of a formula such as `'x^3 * y^2'`, a test function such as `'franke'`, or a callback that returns
 * the derivatives that the method needs. The function is called here, and never again.
 */
export function interpolateFunction(
  meshOrXy: Mesh | ArrayLike<number>,
  f: FunctionInput,
  options: InterpolateFunctionOptions = {},
): Spline {
  const { method, degree } = resolveMethod(options);
  const resolved = resolveFunction(f);
  const mesh = meshOrXy instanceof Mesh ? meshOrXy : triangulate(meshOrXy);
  return splineOfField(mesh, sampleFunction(mesh.triangulation, resolved, method, degree), method);
}

/** The spline of a finished field. It takes no time, since patches are made on demand. */
export function splineOfField(mesh: Mesh, field: Field, method: Method): Spline {
  return new Spline(fitSurface(domainOf(mesh), { ...describeFit({ method }), isFromFunction: true }, { mesh, field }));
}

export function resolveMethod(options: InterpolateFunctionOptions): Required<InterpolateFunctionOptions> {
  checkOptionNames(options, ['method', 'degree']);
  const method = checkChoice('method', options.method ?? 'clough-tocher', METHODS);
  if (options.degree !== undefined && !ELEMENTS[method].tabulated) {
    throw errorWithRemedy('invalid-argument', `'${method}' has a fixed degree, so it takes none.`, {
      when: 'To choose the degree',
      option: 'method',
      value: 'lagrange',
    });
  }
  return { method, degree: checkWhole('degree', options.degree ?? 3, 1, MAX_LAGRANGE_DEGREE) };
}
