import { interpolate } from 'trispline';
import { createView } from 'trispline/view';
import { height, points, xy } from '../data.js';

const [play, slider] = document.querySelectorAll('#play, #time');
const readings = () => points.map(([x, y]) => height(x, y, slider.valueAsNumber));

// A fixed range and exaggeration keep the colours and the light from following each new set of values.
const look = { colours: 'turbo', colourRange: [0, 1], exaggeration: 0.2, overlays: ['sites'] };
const view = await createView(document.querySelector('canvas'), { spline: interpolate(xy, readings()), ...look });
const show = () => view.set({ values: readings() });

slider.addEventListener('input', show);
play.checked = !matchMedia('(prefers-reduced-motion)').matches;
let last = performance.now();
requestAnimationFrame(function tick(now) {
  if (play.checked) {
    slider.value = (slider.valueAsNumber + (now - last) / 1500) % slider.max;
    show();
  }
  last = now;
  requestAnimationFrame(tick);
});
