const flat = (count, point) => Array.from({ length: count }, (_, k) => point(k / count, k)).flat();
const polar = (radius, angle) => [radius * Math.cos(angle), radius * Math.sin(angle)];

export const pairsOf = (ring) => Array.from({ length: ring.length / 2 }, (_, k) => [ring[2 * k], ring[2 * k + 1]]);

export const circle = (points = 200) => flat(points, (t) => polar(1, 2 * Math.PI * t));

export const star = (tips, inner) => flat(2 * tips, (t, k) => polar(k % 2 ? inner : 1, 2 * Math.PI * t));

/** A square with a knob on two sides and a socket in the other two, each wider than its neck. */
export function jigsaw() {
  return [0, 1, 2, 3].flatMap((side) => {
    const outward = side % 2 ? -1 : 1;
    const knob = flat(41, (_, k) => polar(0.3, -0.9 + (k / 40) * (Math.PI + 1.8)));
    const points = [[1, 1]];
    for (let k = 0; k < knob.length; k += 2) points.push([knob[k], 1 + outward * (knob[k + 1] + 0.3 * Math.sin(0.9))]);
    const [cos, sin] = polar(1, (side * Math.PI) / 2).map(Math.round);
    return points.flatMap(([x, y]) => [cos * x - sin * y, sin * x + cos * y]);
  });
}

/** A band that winds outward, one unit a turn. */
export function spiral(turns, width = 0.5) {
  const edge = (offset, t) => polar(0.6 + offset + turns * t, 2 * Math.PI * turns * t);
  return [...flat(201, (_, k) => edge(width, k / 200)), ...flat(201, (_, k) => edge(0, 1 - k / 200))];
}

/** Teeth of width 1, with gaps of width 1, on a spine of height 1. */
export function comb(teeth, length) {
  const tooth = (x) => [x + 1, 1, x + 1, 1 + length, x, 1 + length, x, 1];
  return [0, 0, 2 * teeth - 1, 0, ...flat(teeth, (_, k) => tooth(2 * (teeth - 1 - k)))];
}
