import * as Plot from '@observablehq/plot';
import { interpolate } from 'trispline';
import { points, values } from '../data.js';

/** Plot gives the points in the raster's pixels, and wants a value at the centre of each pixel. */
function smooth(index, width, height, X, Y, V) {
  const xy = Array.from(index).flatMap((i) => [X[i], Y[i]]);
  const z = Array.from(index, (i) => V[i]);
  return interpolate(xy, z).grid({ width, height, bounds: [0.5, 0.5, width - 0.5, height - 0.5] }).values;
}

const channels = { x: ([x]) => x, y: ([, y]) => y, interpolate: smooth };
const plot = Plot.plot({
  width: 460,
  aspectRatio: 1,
  color: { scheme: 'cividis', domain: [0, 1] },
  marks: [
    Plot.raster(points, { ...channels, fill: values }),
    Plot.contour(points, { ...channels, value: values, interval: 0.1, stroke: 'black', strokeOpacity: 0.4 }),
    Plot.dot(points, { r: 1, fill: 'white' }),
  ],
});
document.querySelector('#plot').append(plot);
