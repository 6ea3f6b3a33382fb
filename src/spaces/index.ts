export { coefficientPoints, fromCoefficients, type SplineCoefficients, toCoefficients } from './coefficients.ts';
export { integral } from './integral.ts';
export { type Jump, type Jumps, jumps } from './jumps.ts';
export { type DegreeOfFreedom, nodalBasis } from './nodal-basis.ts';
export { type SplineSpace, type SplineSpaceOptions, splineSpace } from './space.ts';
export { splitMesh } from './split-mesh.ts';
export { boundaryLoops, star } from './topology.ts';
