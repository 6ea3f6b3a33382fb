import { argyris } from './argyris.ts';
import { cloughTocher } from './clough-tocher.ts';
import type { Element } from './element.ts';
import { goodmanSaid } from './goodman-said.ts';
import { lagrange } from './lagrange.ts';
import { linear } from './linear.ts';
import { powellSabin } from './powell-sabin.ts';
import { powellSabin12 } from './powell-sabin-12.ts';
import { wang } from './wang.ts';
import { zhan } from './zhan.ts';

export type Method =
  | 'linear'
  | 'clough-tocher'
  | 'powell-sabin'
  | 'powell-sabin-12'
  | 'argyris'
  | 'wang'
  | 'zhan'
  | 'goodman-said'
  | 'lagrange';

export const ELEMENTS: Record<Method, Element> = {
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

export const METHODS = Object.keys(ELEMENTS) as Method[];

/** The methods that need nothing but data at the points. */
export const DATA_METHODS = /* @__PURE__ */ METHODS.filter((method) => !ELEMENTS[method].tabulated);
