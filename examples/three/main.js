import { interpolateTurbo } from 'd3-scale-chromatic';
import * as THREE from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { interpolate, tessellate } from 'trispline';
import { values, xy } from '../data.js';

const surface = tessellate(interpolate(xy, values), { subdivisions: 6, zScale: 0.25 });
const colours = Array.from(surface.values).flatMap((value) => new THREE.Color(interpolateTurbo(value)).toArray());

const geometry = new THREE.BufferGeometry()
  .setAttribute('position', new THREE.BufferAttribute(surface.positions, 3))
  .setAttribute('normal', new THREE.BufferAttribute(surface.normals, 3))
  .setAttribute('color', new THREE.Float32BufferAttribute(colours, 3))
  .setIndex(new THREE.BufferAttribute(surface.indices, 1));
const mesh = new THREE.Mesh(geometry, new THREE.MeshLambertMaterial({ vertexColors: true, side: THREE.DoubleSide }));
mesh.position.fromArray(surface.offset); // back to the data's own coordinates, with z up

const sun = new THREE.DirectionalLight('white', 2.2);
sun.position.set(-1, -0.5, 1.5);
const scene = new THREE.Scene().add(mesh, sun, new THREE.AmbientLight('white', 0.9));

const canvas = document.querySelector('canvas');
const renderer = new THREE.WebGLRenderer({ canvas, antialias: true, alpha: true });
export const camera = new THREE.PerspectiveCamera(30);
camera.up.set(0, 0, 1);
camera.position.set(-0.2, -1.3, 1.6);
const controls = new OrbitControls(camera, canvas);
controls.target.set(0.5, 0.5, 0.05);
controls.update();

function draw() {
  renderer.setDrawingBufferSize(canvas.clientWidth, canvas.clientHeight, devicePixelRatio);
  camera.aspect = canvas.clientWidth / canvas.clientHeight;
  camera.zoom = Math.min(1, 0.85 * camera.aspect);
  camera.updateProjectionMatrix();
  renderer.render(scene, camera);
}
controls.addEventListener('change', draw);
new ResizeObserver(draw).observe(canvas);
