// Stands in for your data: 404 scattered points of the unit square, with values from 0 to 1.
export const height = (x, y, time = 0) =>
  0.5 + 0.3 * Math.sin(6 * x - time) * Math.cos(4 * y) + 0.2 * Math.sin(3 * x + 7 * y + 2 * time);

const scattered = Array.from({ length: 400 }, (_, n) => [((n + 1) * 0.754878) % 1, ((n + 1) * 0.56984) % 1]);
export const points = [[0, 0], [1, 0], [1, 1], [0, 1], ...scattered];

export const xy = points.flat();
export const values = points.map(([x, y]) => height(x, y));
