import volcano from '../../node_modules/vega-datasets/data/volcano.json';
import { interpolate, rectangleMesh } from '../index.ts';
import { createView } from '../view/index.ts';

const { width, height, values } = volcano;
const mesh = rectangleMesh(width - 1, height - 1, [0, 0, 10 * (width - 1), 10 * (height - 1)]);
const spline = interpolate(mesh, values);
const canvas = document.querySelector('canvas') as HTMLCanvasElement;
createView(canvas, { spline, mode: '3d', colours: 'terrain', contours: true, label: 'm' }).catch((error) => {
  document.querySelector('p')?.replaceChildren(error.message);
});
