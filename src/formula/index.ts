export { checkedDerivatives, checkedValues, undefinedAt } from './checked.ts';
export { TEST_FUNCTIONS, type TestFunctionName } from './named.ts';
export { resolveFunction } from './resolve.ts';
export type { DerivativeOrder, FunctionCallback, FunctionInput, FunctionResult, ResolvedFunction } from './types.ts';
