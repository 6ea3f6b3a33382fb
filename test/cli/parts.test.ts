import { expect, test } from 'vitest';
import { dbfOf, shpOf, workbookOf } from '../io/builders/gis.ts';
import { lasOf } from '../io/builders/las.ts';
import { fort14Of, fort63Of } from '../io/builders/meshes.ts';
import { folderWith, numbersOf, trispline } from './support.ts';

const CORNERS = ['0,0', '0,8', '8,8', '8,0'].map((text) => text.split(',').map(Number));
const level = (z) => CORNERS.map((corner) => [...corner, z]);
const table = (z) => [['x', 'y', 'z'], ...level(z)];
const cloud = (code, z) => level(z).map((xyz) => ({ xyz, code }));
const FILES = {
  'fort.14': fort14Of({ points: level(5), cells: [[0, 1, 2, 3]] }),
  'fort.63': fort63Of([Array(4).fill(1), Array(4).fill(2)], true),
  'tide.63': fort63Of([Array(4).fill(3)], false),
  'book.xlsx': workbookOf({ before: table(6), after: table(7) }),
  'cloud.las': lasOf([...cloud(2, 88), ...cloud(6, 96)]),
  'wells.shp': shpOf(
    1,
    CORNERS.map((corner) => [[corner]]),
  ),
  'wells.dbf': dbfOf('DEPTH', [9, 9, 9, 9]),
  'west.shp': shpOf(5, [
    [
      [
        [0, 0],
        [0, 8],
        [1, 4],
        [0, 0],
      ],
    ],
  ]),
};

async function sample(line) {
  const at = folderWith(FILES);
  const args = line.split(' ').map((word) => (word in FILES ? at(word) : word));
  return trispline(['sample', '--at', line.includes('.las') ? '500001,4000001' : '4,4', ...args, '--backend', 'cpu']);
}

test.each([
  ['fort.14', 5],
  ['fort.14 --step 1', 1],
  ['fort.63 --step last', 2],
  ['fort.63 fort.14 --step 2', 2],
  ['fort.14 --results tide.63', 3],
  ['book.xlsx --sheet after', 7],
  ['cloud.las', 1],
  ['cloud.las --classes 6', 2],
  ['wells.shp wells.dbf', 9],
])('%s gives %d', async (line, value) => {
  expect(numbersOf((await sample(line)).stdout)[0][2]).toBeCloseTo(value, 9);
});

test.each([
  ['fort.63', /from 1 to 2, pass --step\. For the last, pass --step last\./],
  ['fort.63 --step 2', /at time 1200 \(2 of 2 steps\)/],
  ['book.xlsx', /'before' \(1\) and 'after' \(2\)\. .* pass --sheet\./],
  ['cloud.las', /pass --classes all\./],
  ['wells.shp --boundary west.shp', /Read 1 outline from .*west\.shp/],
])('%s is explained', async (line, message) => {
  expect((await sample(line)).stderr).toMatch(message);
});
