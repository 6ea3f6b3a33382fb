import { expect, test } from 'vitest';
import { CLASSICAL_FUNCTIONALS, ConvexFunctional, Distortion } from '../../src/region/functionals.ts';
import { minimize } from '../../src/region/lbfgs.ts';
import { Legs, sumOverCorners } from '../../src/region/legs.ts';
import { fillCoons } from '../../src/region/net.ts';
import { sumOverPatches } from '../../src/region/patch-energy.ts';
import { seededRandom } from '../support/random.ts';
import { netOf } from '../support/region.ts';

const ENERGIES = [
  ...Object.keys(CLASSICAL_FUNCTIONALS).map((name) => [
    name,
    (legs) => sumOverCorners(legs, new ConvexFunctional(name)),
  ]),
  ['distortion of the net', (legs) => sumOverCorners(legs, new Distortion())],
  ['distortion of the map', (legs) => sumOverPatches(legs, new Distortion())],
];

test.each(ENERGIES)('the gradient of %s matches differences on a folded net', (_, energy) => {
  const random = seededRandom(3);
  const net = netOf([5, 6], 2, (u, v) => [2 * u + 0.6 * random(), v + 0.3 * random()]);
  const legs = new Legs(net);
  const [gradient, unused] = [net.control.slice(), net.control.slice()];
  const value = legs.evaluate(energy, net.control, gradient);
  gradient.forEach((slope, k) => {
    const at = (step) => legs.evaluate(energy, net.control.with(k, net.control[k] + step), unused);
    expect((slope - (at(1e-6) - at(-1e-6)) / 2e-6) / value).toBeCloseTo(0, 6);
  });
});

test.each([
  ['length', 5],
  ['area', 4],
  ['orthogonality', 1],
  ['area-length', 4.5],
  ['area-orthogonality', 2.5],
])('the %s functional has its value from the paper', (name, classical) => {
  expect(new ConvexFunctional(name).at(5, 2, 1)).toBeCloseTo(classical + 1 / 1.99, 12);
});

test("L-BFGS finds the minimum of Rosenbrock's function", () => {
  const at = Float64Array.of(-1.2, 1);
  const rosenbrock = ([x, y], gradient) => {
    gradient.set([2 * (x - 1) - 400 * x * (y - x * x), 200 * (y - x * x)]);
    return (x - 1) ** 2 + 100 * (y - x * x) ** 2;
  };
  minimize(rosenbrock, at, () => {}, 100);
  expect([...at]).toEqual([expect.closeTo(1, 6), expect.closeTo(1, 6)]);
});

test('the Coons patch reproduces a sum of a function of u and one of v', () => {
  const net = netOf([6, 5], 2, (u, v) => [u + Math.sin(3 * v), v + u ** 3]);
  const exact = [...net.control];
  net.control.fill(0, 14, 22);
  fillCoons(net);
  expect([...net.control]).toEqual(exact.map((value) => expect.closeTo(value, 14)));
});
