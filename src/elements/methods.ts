import { argyris } from './argyris.ts';
import { cloughTocher } from './clough-tocher.ts';
import { goodmanSaid } from './goodman-said.ts';
import { lagrange } from './lagrange.ts';
import { linear } from './linear.ts';
import { powellSabin } from './powell-sabin.ts';
import { powellSabin12 } from './powell-sabin-12.ts';
import { wang } from './wang.ts';
import { zhan } from './zhan.ts';

export const ELEMENTS = {
  linear,
  'clough-tocher': cloughTocher,
  'powell-sabin': powellSabin,
  'powell-sabin-12': powellSabin12,
  argyris,
  wang,
  zhan,
  'goodman-said': goodmanSaid,
  lagrange,
};

export type Method = keyof typeof ELEMENTS;

export const METHODS = Object.keys(ELEMENTS) as Method[];

/** The methods that need nothing but data at the points. */
export const DATA_METHODS = METHODS.filter((method) => !ELEMENTS[method].tabulated);
