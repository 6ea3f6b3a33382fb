/**
 * Standard test functions on the unit square. The first six are from R. Franke, "A critical comparison of some
 * methods for interpolation of scattered data".
 */
export const TEST_FUNCTIONS = {
  franke:
    '0.75 * exp(-((9*x - 2)^2 + (9*y - 2)^2) / 4) + 0.75 * exp(-(9*x + 1)^2 / 49 - (9*y + 1) / 10)' +
    ' + 0.5 * exp(-((9*x - 7)^2 + (9*y - 3)^2) / 4) - 0.2 * exp(-(9*x - 4)^2 - (9*y - 7)^2)',
  cliff: '(tanh(9*y - 9*x) + 1) / 9',
  saddle: '(1.25 + cos(5.4*y)) / (6 + 6 * (3*x - 1)^2)',
  gentle: 'exp(-81/16 * ((x - 0.5)^2 + (y - 0.5)^2)) / 3',
  steep: 'exp(-81/4 * ((x - 0.5)^2 + (y - 0.5)^2)) / 3',
  sphere: 'sqrt(64 - 81 * ((x - 0.5)^2 + (y - 0.5)^2)) / 9 - 0.5',
  peaks:
    '3 * (4 - 6*x)^2 * exp(-(6*x - 3)^2 - (6*y - 2)^2) - exp(-(6*x - 2)^2 - (6*y - 3)^2) / 3' +
    ' - 10 * ((6*x - 3) / 5 - (6*x - 3)^3 - (6*y - 3)^5) * exp(-(6*x - 3)^2 - (6*y - 3)^2)',
  runge: '1 / (1 + 25 * ((2*x - 1)^2 + (2*y - 1)^2))',
  waves: 'sin(2*pi*x) * cos(2*pi*y)',
  kink: 'abs(x + y/2 - 0.7)',
  jump: '(x - 0.5)^2 + (y - 0.5)^2 < 0.1 ? 1 : 0',
};

export type TestFunctionName = keyof typeof TEST_FUNCTIONS;
