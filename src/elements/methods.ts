import { cloughTocher } from './clough-tocher.ts';
import { lagrange } from './lagrange.ts';
import { linear } from './linear.ts';
import { powellSabin } from './powell-sabin.ts';

export const ELEMENTS = {
  linear,
  'clough-tocher': cloughTocher,
  'powell-sabin': powellSabin,
  lagrange,
};

export type Method = keyof typeof ELEMENTS;

export const METHODS = Object.keys(ELEMENTS) as Method[];

/** The methods that need nothing but data at the points. */
export const DATA_METHODS = METHODS.filter((method) => !ELEMENTS[method].tabulated);
