import { interpolateViridis } from 'd3-scale-chromatic';
import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { readData, readSpline } from '../../src/io/index.ts';
import { createRegionMap } from '../../src/region/index.ts';
import { usePlayground } from '../support/playground.ts';

const visit = usePlayground();

/** A map whose pixels are exactly the colours of the scale. */
const PLAIN = '#mode=2d&lighting=false&contours=false';
const MIDDLE = [0.5, 0.5];
const HILLSIDE = [0.37, 0.45];
const PLACES = [MIDDLE, [0.34, 0.3], [0.62, 0.42], [0.4, 0.68]];

// Clough-Tocher reproduces a quadratic. On the square from 0 to 10, this one runs from 0 to 130.
const bowl = (x, y) => x * x + 3 * y;
const SITES = Array.from({ length: 25 }, (_, p) => [2.5 * (p % 5), 2.5 * Math.floor(p / 5)]);
const table = (header, row) => [header, ...SITES.map(([x, y], p) => row(x, y, p).join())].join('\n');
const BOWL = { 'bowl.csv': table('x,y,z', (x, y) => [x, y, bowl(x, y)]) };
const geoJson = (type, coordinates) => JSON.stringify({ type, coordinates });
const ring = (...flat) =>
  Array.from({ length: flat.length / 2 + 1 }, (_, k) => flat.concat(flat).slice(2 * k, 2 * k + 2));
const distance = (a, b) => Math.max(...a.map((channel, k) => Math.abs(channel - b[k])));
const viridis = (share) =>
  interpolateViridis(share)
    .match(/\w\w/g)
    .map((hex) => Number.parseInt(hex, 16));

/** The probe reads the true values, and each pixel has its value's colour. */
async function expectBowl({ probe, colours }) {
  const colourAt = await colours();
  for (const at of PLACES) {
    const { x, y, value, gradient } = await probe(at);
    // The readout rounds x and y to 0.01.
    expect(Math.abs(value - bowl(x, y))).toBeLessThan(0.005 * (2 * x + 3) + 0.01);
    expect(distance(gradient, [2 * x, 3])).toBeLessThan(0.07);
    // The pointer is at the pixel's corner, which may be one entry of the scale from its centre.
    expect(distance(await colourAt(at), viridis(value / 130))).toBeLessThanOrEqual(3);
  }
}

test('opens on points with a smooth surface beside flat facets, orbits, and keeps its settings in the URL', async () => {
  const { page, requests, text, probe, colours, drag, choose, field, idle } = await visit();
  expect(await text('footer')).toMatch(/100 points[\s\S]*Maunga Whau[\s\S]*vega-datasets/);
  expect(requests.filter((url) => /volcano|land-50m/.test(url))).toEqual([expect.stringContaining('volcano')]);
  expect(await field('Sites').isChecked()).toBe(true);
  const before = await probe(HILLSIDE);
  expect(before.value).toBeGreaterThan(94);
  expect(before.value).toBeLessThan(195);
  const [red, , blue] = await (await colours())(HILLSIDE);
  expect(red - blue, 'an earthy colour, not the grey of the stage').toBeGreaterThan(20);
  // A facet has one gradient all over it, so most steps of a pixel leave that as it was.
  const slopesAlong = async (across) => {
    const slopes = new Set();
    for (const k of [0, 1, 2, 3]) slopes.add(String((await probe([across + k / 400, 0.5])).gradient));
    return slopes.size;
  };
  expect(await slopesAlong(0.34)).toBe(4);
  expect(await slopesAlong(0.6)).toBeLessThan(3);

  await drag([0.3, 0.5], [0.7, 0.5]);
  await choose('Compare with', '');
  await page.waitForURL(/#points=100&overlays=sites&camera=/);
  const turned = await probe(HILLSIDE);
  expect(Math.hypot(turned.x - before.x, turned.y - before.y)).toBeGreaterThan(30);
  await page.reload();
  await idle();
  expect(await field('Compare with').inputValue()).toBe('');
  const restored = await probe(HILLSIDE);
  expect(distance([restored.x, restored.y, restored.value], [turned.x, turned.y, turned.value])).toBeLessThan(0.5);
});

test('draws a dropped table, changes and compares methods, and follows a dragged site', async () => {
  const user = await visit(`${PLAIN}&data=file`);
  const { page, drop, probe, choose, drag, tick, press, type, unfold, field } = user;
  await drop(BOWL);
  await expectBowl(user);

  // Between the sites at x = 2.5 and 5, and at 5 and 7.5, linear interpolation of x^2 is a chord.
  const [left, right] = [
    [0.43, 0.3],
    [0.57, 0.3],
  ];
  const excessAt = async (at) => probe(at).then(({ x, y, value }) => value - bowl(x, y));
  const chordAt = async (at) => probe(at).then(({ x }) => (x % 2.5) * (2.5 - (x % 2.5)));
  await choose('Method', 'linear');
  expect(await chordAt(left)).toBeGreaterThan(1);
  expect(Math.abs((await excessAt(left)) - (await chordAt(left)))).toBeLessThan(0.1);
  await choose('Compare with', 'clough-tocher');
  expect(await excessAt(left)).toBeGreaterThan(1);
  expect(Math.abs(await excessAt(right))).toBeLessThan(0.1);
  await drag(MIDDLE, [0.8, 0.5]);
  expect(await excessAt(right)).toBeGreaterThan(1);
  await choose('Compare with', '');

  await tick('Lift site');
  await drag(MIDDLE, [0.5, 0.3]);
  expect((await probe(MIDDLE)).value).toBeGreaterThan(bowl(5, 5) + 25);
  await unfold('Edit a site');
  expect(await field('Site number').inputValue()).toBe('13');
  await type('Its value', '-60');
  await tick('Move site');
  await drag(MIDDLE, [0.56, 0.5]);
  expect((await probe([0.56, 0.5])).value).toBeCloseTo(-60, -1);
  await press('Undo');
  expect((await probe(MIDDLE)).value, 'the whole drag is one step').toBeCloseTo(-60, -1);
  await press('Undo all edits');
  expect((await probe(MIDDLE)).value).toBeCloseTo(bowl(5, 5), 0);
  expect(await page.locator('#error').isHidden()).toBe(true);
});

test('on a phone held sideways, fits its controls and keeps them off the map', async () => {
  const sideways = { webgpu: false, viewport: { width: 667, height: 375 } };
  const { page, probe } = await visit(`${PLAIN}&data=function&points=30`, sideways);
  const [stage, toolbar, legend] = await Promise.all(
    ['#surface', '.toolbar:visible', '#legend'].map((part) => page.locator(part).boundingBox()),
  );
  const isMapAt = async (top) => Boolean(await probe([0.5, (top - stage.y) / stage.height]));
  expect(toolbar.y + toolbar.height).toBeLessThanOrEqual(stage.y);
  expect(await isMapAt(legend.y - 1)).toBe(false);
  expect(await isMapAt(legend.y - 20)).toBe(true);

  await page.locator('aside').evaluate((aside) => aside.scrollTo(0, 90));
  await page.locator('.tabs').getByLabel('Convergence').check();
  expect(await page.locator('aside').evaluate((aside) => aside.scrollTop)).toBe(0);
});

test('takes a colour range, reads out for the keyboard, undoes, and copies a link', async () => {
  const user = await visit(`${PLAIN}&data=formula&formula=x%2B2*y&points=30&levels=3`, { webgpu: false });
  const { page, type, field, press, tick, colours, copy, text, facts, idle } = user;
  const expectMiddle = async (share) =>
    expect(distance(await (await colours())(MIDDLE), viridis(share))).toBeLessThanOrEqual(4);
  await type('Colour range: high', '6');
  await expectMiddle(1.5 / 6);
  await type('Colour range: low', '7');
  expect(await field('Colour range: low').getAttribute('aria-invalid')).toBe('true');

  await page.locator('#fit').focus();
  await page.keyboard.press('Tab');
  expect(await facts('#probe')).toMatchObject({ x: '0.500', y: '0.500', gradient: '1, 2' });
  await page.keyboard.press('ArrowRight');
  await expect.poll(() => text('#announcer'), { timeout: 60_000 }).toMatch(/^x 0\.[6-9]\d*; y 0\.500; value 1\.[6-9]/);

  await tick('Functions');
  const link = new URL(await copy('Copy link'));
  expect(link.hash).toBe('#data=function&points=100&mode=2d&lighting=false');
  await page.keyboard.press('Control+z');
  await idle();
  expect([await field('Formula in').inputValue(), await field('Colour range: high').inputValue()]).toEqual([
    'x+2*y',
    '6',
  ]);
  await press('Show the whole surface');
  await press('Undo');
  await expectMiddle(1.5 / 3);
  expect(await page.locator('#undo').getAttribute('aria-disabled')).toBe('true');
  await press('Redo');
  await expectMiddle(1.5 / 6);
});

test('exports each kind of file, and opens its own spline again', async () => {
  const user = await visit(`${PLAIN}&data=file&nodes=11&interval=50`);
  await user.drop(BOWL);
  await user.unfold('Export');
  const save = async (format) => {
    await user.choose('Format', format);
    const { name, bytes } = await user.download('Download');
    expect(name).toBe(`bowl-surface.${format}`);
    return bytes;
  };

  const { data, width, height } = decode(await save('png'));
  const stage = await user.page.locator('#surface').boundingBox();
  expect(width, 'with room for the legend').toBeGreaterThan(stage.width + 30);
  const middle = 4 * (Math.round(height / 2) * width + Math.round(stage.width / 2));
  expect(distance([...data.subarray(middle, middle + 3)], await (await user.colours())(MIDDLE))).toBeLessThanOrEqual(3);
  for (const format of ['tif', 'asc', 'csv']) {
    const { xy, values } = await readData(await save(format));
    expect(values.length).toBe(121);
    expect(
      distance(
        [...values],
        values.map((_, p) => bowl(xy[2 * p], xy[2 * p + 1])),
      ),
    ).toBeLessThan(1e-6);
  }
  const npy = await save('npy');
  expect(npy.readDoubleLE(npy.length - 8)).toBeCloseTo(130, 6);
  const { features } = JSON.parse(await save('geojson'));
  const misses = features.flatMap((line) =>
    line.geometry.coordinates.map(([x, y]) => bowl(x, y) - line.properties.level),
  );
  expect(features.map((line) => line.properties.level)).toEqual(expect.arrayContaining([50, 100]));
  expect(Math.max(...misses.map(Math.abs))).toBeLessThan(0.1);
  const glb = await save('glb');
  expect([glb.toString('latin1', 0, 4), glb.readUInt32LE(8)]).toEqual(['glTF', glb.length]);

  const saved = await save('tspl');
  expect((await readSpline(saved)).value(3, 4)).toBeCloseTo(21, 6);
  await user.drop({ 'saved.tspl': saved });
  expect(await user.text('#summary')).toContain('as saved');
  await expectBowl(user);
});

test('previews unclear columns, explains bad files, and opens meshes', async () => {
  const user = await visit(`${PLAIN}&data=file`);
  const { page, drop, choose, text, probe } = user;
  const markup = '<img src=x onerror=alert(1)>';
  await drop({ [`${markup}.csv`]: table(`a,b,c,${markup}`, (x, y, p) => [p % 3, y, x, bowl(x, y)]) });
  expect(await text('#preview-title')).toBe(`Check the columns of ${markup}.csv`);
  expect(await text('#preview-rows')).toMatch(
    /^x\s*a\s+y\s*b\s+value\s*c\s+<img.*\s+0\s+0\s+0\s+0\s+1\s+0\s+2.5\s+6.25/,
  );
  expect(await text('#summary'), 'the guess is drawn').toMatch(/^25 points/);
  await choose('y column', '3');
  await choose('x column', '2');
  await choose('Value column', '4');
  await user.press('Swap x and y');
  await user.press('Use these columns');
  await expectBowl(user);
  expect(await text('#legend figcaption')).toBe(markup);
  expect(await page.locator('img[src="x"]').count()).toBe(0);

  await drop({ 'sheet.xlsx': 'PK\x03\x04' });
  expect(await text('#error')).toMatch(/sheet.xlsx could not be opened\s+The zip archive or workbook is cut short/);
  expect((await probe(MIDDLE)).value, 'the last surface stays').toBeCloseTo(bowl(5, 5), 0);
  await drop({ 'line.csv': 'x,y,z\n0,0,1\n1,1,2\n2,2,3' });
  expect(await text('#error')).toMatch(/The surface could not be made\s+.*line/);

  await drop({ 'a.ele': '1 3 0\n1 1 2 3\n', 'a.node': '4 2 1 0\n1 0 0 0\n2 4 0 4\n3 0 4 8\n4 4 4 0\n' });
  expect(await text('#summary')).toMatch(/^4 points · 1 triangle /);
  const { x, y, value } = await probe([0.4, 0.6]);
  expect(value).toBeCloseTo(x + 2 * y, 1);
  await user.tick('Triangulate afresh');
  expect(await text('#summary')).toMatch(/^4 points · 2 triangles /);
  expect(await page.locator('#error').isHidden()).toBe(true);
});

test('shapes the surface with dropped lines, a longest edge and a range', async () => {
  const { drop, probe, press, type, text, tick } = await visit(`${PLAIN}&data=file`);
  await drop({ 'vee.csv': table('x,y,z', (x, y) => [x, y, Math.abs(x - 5)]) });
  await drop({ 'pond.json': geoJson('Polygon', [ring(4, 4, 6, 4, 6, 6, 4, 6)]) }, 'holes');
  expect(await probe(MIDDLE)).toBeUndefined();
  await press('Remove the holes');
  expect((await probe([0.51, 0.5])).gradient[0]).toBeLessThan(0.6);
  await drop({ 'valley.json': geoJson('LineString', ring(5, 0, 5, 10).slice(0, 2)) }, 'breaklines');
  expect((await probe([0.51, 0.5])).gradient[0]).toBeCloseTo(1, 2);
  await drop({ 'field.json': geoJson('Polygon', [ring(0, 0, 10, 0, 0, 10)]) }, 'boundary');
  expect([await probe([0.6, 0.3]), await probe([0.4, 0.7])].map(Boolean)).toEqual([false, true]);
  await press('Remove the boundary');

  await type('Stay above', '1');
  expect(await text('#error')).toMatch(/range/);
  await type('Stay above', '');
  await drop({ 'far.csv': `${BOWL['bowl.csv']}\n40,5,0` });
  await press('Remove the breaklines');
  await type('Longest edge', '4');
  expect(await text('#summary')).toContain('· 32 triangles');
  await tick('Rescale');
  expect(await text('#summary')).toContain('· 36 triangles');
});

test('shows the error of a typed formula, explains a bad one, and animates', async () => {
  const { page, type, probe, choose, text, tick, press, unfold } = await visit(
    `${PLAIN}&data=formula&points=30&method=linear`,
  );
  await type('Formula in', 'x^2');
  await choose('Shading', 'error');
  for (const at of PLACES) {
    const { x, value, error } = await probe(at);
    expect(Math.abs(error - (value - x * x))).toBeLessThan(2e-3);
    expect(error).toBeGreaterThan(0);
  }
  await choose('Shading', 'value');
  await type('Formula in', 'sin(x');
  expect(await text('#error')).toMatch(/could not be made[\s\S]*sin\(x/);
  await unfold('Export');
  await press('Download');
  expect(await text('#error'), 'the last formula is not saved in its place').toContain('no picture of these settings');

  await tick('Ripples');
  const still = await probe(MIDDLE);
  await press('Play');
  await expect.poll(async () => (await probe(MIDDLE)).value, { timeout: 60_000 }).not.toBe(still.value);
  await press('Pause');
  // Half a period on, the ripples are the negative of what they were.
  await page.getByLabel('Time step').fill('75');
  await expect.poll(async () => (await probe(MIDDLE)).value, { timeout: 60_000 }).toBeCloseTo(-still.value, 2);
  expect(await page.locator('#error').isHidden()).toBe(true);
});

test('without WebGPU, on a phone, says so and draws the map on the CPU', async () => {
  const phone = { webgpu: false, viewport: { width: 360, height: 720 }, colorScheme: 'dark' };
  const user = await visit('#lighting=false&contours=false&method=nonsense&points=1e99', phone);
  const { page, text, drop, probe, drag } = user;
  expect(await text('footer')).toMatch(/no WebGPU[\s\S]*1,000 points/);
  await drop(BOWL);
  await expectBowl(user);
  const before = await probe(MIDDLE);
  await drag(MIDDLE, [0.56, 0.5]);
  expect((await probe([0.56, 0.5])).x).toBeCloseTo(before.x, 1);
  await expectBowl(user);

  const faults = await page.$$eval('header, main, aside, input, select, button, textarea', (parts) =>
    parts
      .filter((part) => {
        const isNamed =
          !part.labels ||
          part.type === 'file' ||
          part.labels.length ||
          part.ariaLabel ||
          (part.type !== 'select-one' && part.textContent);
        return !isNamed || (part.labels && part.tabIndex < 0) || part.getBoundingClientRect().right > innerWidth;
      })
      .map((part) => part.outerHTML.slice(0, 80)),
  );
  expect(faults, 'controls with no name, out of reach, or off the screen').toEqual([]);
});

test('cancels a long sweep, and plots a short one', async () => {
  const { page, field, press, type, text, download } = await visit('#tab=sweep&methods=linear&levels=2', {
    webgpu: false,
  });
  await field('Wang').check();
  await field('Levels').fill('8');
  await field('Levels').press('Enter');
  await press('Cancel');
  expect(await text('#notices')).toContain('Cancelled');
  await field('Wang').uncheck();
  await type('Levels', '3');
  await type('Test function', 'x^2');
  // A chord of x^2 over a step of 1/8 errs by (1/8)^2 / 4, which falls with order 2.
  expect((await text('#sweep-rows')).trim().split(/\s+/)).toEqual(['Linear', '128', '81', '3.91e-3', '2.00']);
  expect(await page.$eval('#plot', (plot) => plot.naturalWidth)).toBeGreaterThan(0);
  expect(
    String((await download('Download CSV')).bytes)
      .trim()
      .split('\n'),
  ).toHaveLength(4);
});

test('maps a coastline and a dropped outline, with the verdict of the certificate', async () => {
  const { page, text, drop, tick, colours, download } = await visit('#tab=region&outline=madagascar&size=8', {
    webgpu: false,
  });
  expect(await text('#verdict-title')).toBe('Proved one-to-one');
  // Madagascar covers 587,000 square kilometres.
  expect(createRegionMap(JSON.parse((await download('Download JSON')).bytes)).area / 587e3).toBeCloseTo(1, 1);

  const horseshoe = ring(0, 0, 9, 0, 9, 9, 7, 9, 7, 2, 2, 2, 2, 9, 0, 9);
  await drop({ 'lake.json': geoJson('Polygon', [horseshoe, ring(4, 0.5, 5, 0.5, 5, 1)]) });
  expect(await text('#error')).toContain('1 hole');
  await tick('Fill holes');
  expect(await text('#verdict-title')).toBe('Proved one-to-one');
  await tick('Isolines', false);
  const colourAt = await colours();
  const [bay, land] = [await colourAt(MIDDLE), await colourAt([0.33, 0.6])];
  expect([bay, land].map((colour) => Math.max(...colour) - Math.min(...colour) > 25)).toEqual([false, true]);
  await page.locator('#step').fill('0');
  expect(await page.locator('#verdict').isHidden(), 'the verdict is of the last net alone').toBe(true);
  await drop({ 'bow.csv': 'x,y\n0,0\n4,3\n4,0\n0,5' });
  expect(await text('#error')).toMatch(/cross/);
});

test('runs from the development server, where no late dependency reloads the page', async () => {
  const { text, probe, drop, unfold, download } = await visit('#points=100', { isBuilt: false, webgpu: false });
  expect(await text('#summary')).toMatch(/^100 points/);
  await drop(BOWL);
  await unfold('Export');
  expect((await download('Download')).name).toBe('bowl-surface.png');
  expect((await probe(MIDDLE)).value).toBeCloseTo(bowl(5, 5), 0);
});

test('joins dropped files into one surface, reads their sidecars, and measures on the ground', async () => {
  // In a smaller window the notices cover the middle of the map.
  const user = await visit(`${PLAIN}&data=file`, { viewport: { width: 800, height: 560 } });
  const { drop, text, tick, unfold, probe } = user;
  const [header, ...rows] = BOWL['bowl.csv'].split('\n');
  await drop({
    'south.csv': [header, ...rows.slice(0, 10)].join('\n'),
    'north.csv': [header, ...rows.slice(10)].join('\n'),
  });
  expect(await text('#file-name')).toBe('south.csv and 1 other file');
  await expectBowl(user);

  const tile = 'ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2\n3 4\n';
  const zone = (number) => `PROJCS["WGS_1984_UTM_Zone_${number}N"]`;
  await drop({ 'a.asc': tile, 'a.prj': zone(32), 'b.asc': tile, 'b.prj': zone(33) });
  expect(await text('#error')).toMatch(/a\.asc is in EPSG:32632, but b\.asc is in EPSG:32633/);

  await drop({ 'pacific.csv': 'lon,lat,z\n179,59,0\n-179,59,2\n-179,61,2\n179,61,0\n' });
  expect(await text('#notices')).toMatch(/from 179 to 181[\s\S]*Longitude and latitude/);
  const degreesEast = async () => (await probe([0.54, 0.5])).x - (await probe([0.46, 0.5])).x;
  const before = await degreesEast();
  await unfold('Shape');
  await tick('Longitude and latitude');
  expect((await degreesEast()) / before).toBeCloseTo(2, 0);
  expect(await text('#notices')).not.toMatch(/degree east/);
});
