import { cloughTocher } from './clough-tocher.ts';
import { linear } from './linear.ts';

export const ELEMENTS = {
  linear,
  'clough-tocher': cloughTocher,
};

export type Method = keyof typeof ELEMENTS;

export const METHODS = Object.keys(ELEMENTS) as Method[];
