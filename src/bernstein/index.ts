export { barycentric } from './barycentric.ts';
export { bernsteinBasis, type ControlNet, controlNet, domainPoints } from './basis.ts';
export { deCasteljau, directionalDerivative, reparametrize, subdivide } from './blossom.ts';
export { dualBasis } from './dual.ts';
export { type NewtonBernsteinOptions, newtonBernstein, newtonBernsteinTensor } from './newton.ts';
export { newtonBernsteinSimplex } from './newton-simplex.ts';
export { elevateDegree, multiply } from './product.ts';
export { type SmoothnessCondition, smoothnessConditions } from './smoothness.ts';
