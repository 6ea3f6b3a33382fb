import * as maplibre from 'maplibre-gl';
import 'maplibre-gl/dist/maplibre-gl.css';
import workerUrl from 'maplibre-gl/dist/maplibre-gl-worker.mjs?worker&url';
import { interpolate } from 'trispline';
import { createView } from 'trispline/view';
import { points, values } from '../data.js';

const stations = points.map(([x, y]) => [-10 + 60 * x, 36 + 34 * y]); // longitude and latitude

maplibre.setWorkerUrl(workerUrl);
const rings = { 'circle-radius': 5, 'circle-opacity': 0, 'circle-stroke-width': 1, 'circle-stroke-color': '#888' };
export const map = new maplibre.Map({
  container: 'map',
  center: [20, 56],
  zoom: 2,
  style: {
    version: 8,
    sources: { stations: { type: 'geojson', data: { type: 'MultiPoint', coordinates: stations } } },
    layers: [
      { id: 'paper', type: 'background', paint: { 'background-color': 'white' } },
      { id: 'stations', type: 'circle', source: 'stations', paint: rings },
    ],
  },
  // The view's map is flat, with north up, and shows one copy of the world.
  dragRotate: false,
  maxPitch: 0,
  renderWorldCopies: false,
});
map.touchZoomRotate.disableRotation();
map.keyboard.disableRotation();

// Fit in the map's own projection: degrees of latitude are not evenly spaced on it. Its y runs south.
function mercator(lngLat) {
  const { x, y } = maplibre.MercatorCoordinate.fromLngLat(lngLat);
  return [x, -y];
}
const spline = interpolate(stations.flatMap(mercator), values);

const canvas = map.getCanvasContainer().appendChild(document.querySelector('#layer'));
const look = { colours: 'diverging', colourRange: [0, 1], overlays: ['sites'], lighting: false, legend: false };
const view = await createView(canvas, { spline, controls: false, ...look, camera: cameraOfMap() });

function cameraOfMap() {
  return { bounds: map.getBounds().toArray().flatMap(mercator) };
}
function follow() {
  view.set({ camera: cameraOfMap() });
  view.draw(); // in the map's own frame, not the next
}
map.on('move', follow);
follow();
