const OCTAVES = 8;

/** A fixed random number from -1 to 1 for each pair of integers. */
export function noiseOf(i: number, j: number): number {
  let bits = Math.imul(i, 0x27d4eb2d) ^ Math.imul(j + 77, 0x165667b1);
  bits = Math.imul(bits ^ (bits >>> 15), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) / 2 ** 31;
}

/** Metres, over the unit square. Octaves of smooth noise are damped where the ground is steep, which looks eroded. */
export function mountainHeight(east: number, north: number): number {
  let [x, y] = [3.6 * east + 11.3, 3.6 * north + 4.1];
  let [sum, weight, slopeX, slopeY] = [0, 1, 0, 0];
  for (let octave = 0; octave < OCTAVES; octave++) {
    const i = Math.floor(x);
    const j = Math.floor(y);
    const s = x - i;
    const t = y - j;
    const u = s * s * (3 - 2 * s);
    const v = t * t * (3 - 2 * t);
    const base = noiseOf(i, j);
    const alongX = noiseOf(i + 1, j) - base;
    const alongY = noiseOf(i, j + 1) - base;
    const twist = noiseOf(i + 1, j + 1) - base - alongX - alongY;
    slopeX += 3 * s * (1 - s) * (alongX + twist * v);
    slopeY += 3 * t * (1 - t) * (alongY + twist * u);
    sum += (weight * (1 + base + alongX * u + alongY * v + twist * u * v)) / (1 + slopeX * slopeX + slopeY * slopeY);
    weight *= 0.5;
    const turned = 1.6 * x - 1.2 * y;
    y = 1.2 * x + 1.6 * y;
    x = turned;
  }
  return 330 * sum * sum;
}
