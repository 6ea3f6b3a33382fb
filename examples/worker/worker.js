import { interpolate } from 'trispline';
import { createView } from 'trispline/view';
import { values, xy } from '../data.js';

let ready;

addEventListener('message', async ({ data: { canvas, size, changes } }) => {
  ready ??= createView(canvas, { spline: interpolate(xy, values), colours: 'magma', colourRange: [0, 1] });
  const view = await ready;
  if (size) view.resize(size);
  if (changes) view.set(changes);
});

// The page hears of a worker's errors, but not of its rejected promises.
addEventListener('unhandledrejection', ({ reason }) => reportError(reason));
