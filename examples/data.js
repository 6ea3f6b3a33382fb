// Stands in for your data: 424 points of the unit square, with values from 0 to 1.
export const height = (x, y, time = 0) =>
  0.5 + 0.3 * Math.sin(6 * x - time) * Math.cos(4 * y) + 0.2 * Math.sin(3 * x + 7 * y + 2 * time);

const inside = Array.from({ length: 360 }, (_, n) => [0.754878, 0.56984].map((step) => 0.03 + 0.94 * ((n * step) % 1)));
const along = Array.from({ length: 16 }, (_, n) => n / 16);
const rim = [(t) => [t, 0], (t) => [1, t], (t) => [1 - t, 1], (t) => [0, 1 - t]].flatMap((side) => along.map(side));
export const points = [...inside, ...rim];

export const xy = points.flat();
export const values = points.map(([x, y]) => height(x, y));
