// The slower checks of the playground: axe, the layout at each size, the copied code run whole, hard regions, and timing.
import axe from 'axe-core';
import { expect, test } from 'vitest';
import { usePlayground } from '../support/playground.ts';

const visit = usePlayground();

const SMALL_JOBS = 'levels=2&outline=madagascar&size=6';
const UNCLEAR = { 'survey.txt': '1,6500010,500020,3\n2,6500090,500025,5\n3,6500040,500080,4\n4,6500095,500090,9' };
/** No net of 16 x 16 follows so many teeth. */
const COMB = `x,y\n0,-0.2\n${Array.from({ length: 30 }, (_, k) => `${k},0\n${k},9\n${k + 0.5},9\n${k + 0.5},0`).join('\n')}\n29.5,-0.2`;

async function seriousFindings(page) {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  const { violations, passes, incomplete } = await page.evaluate(() => window.axe.run());
  // Axe leaves the contrast in a modal dialog undecided. Elsewhere it must have judged it.
  const isModal = (await page.locator('dialog[open]').count()) > 0;
  expect((isModal ? [...passes, ...incomplete] : passes).map(({ id }) => id)).toContain('color-contrast');
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 120)}`));
}

test.each([
  ['light', 1100, 700],
  ['dark', 360, 640],
])('axe finds nothing serious in any tab or dialog: %s, %i x %i', async (colorScheme, width, height) => {
  const user = await visit(`#points=30&compare=linear&mode=2d&${SMALL_JOBS}`, {
    colorScheme,
    viewport: { width, height },
  });
  const { page, tick, drop, press, idle } = user;
  const check = async (where) => expect.soft(await seriousFindings(page), where).toEqual([]);
  await page.$$eval('details', (all) => all.map((each) => each.toggleAttribute('open', true)));
  await page.locator('#surface').press('ArrowLeft');
  await check('the surface');
  await press('Copy code');
  await check('the code');
  await press('Close');
  await tick('Your file');
  await check('the invitation');
  await drop(UNCLEAR);
  await drop({ 'bad.xlsx': 'PK\x03\x04' });
  await check('the preview, and an error');
  for (const tab of ['Convergence', 'Region']) {
    await page.locator('.tabs').getByLabel(tab).check();
    await idle();
    await check(tab);
  }
});

test('no row of controls spills, at any size', async () => {
  const { page, idle } = await visit('#points=30&compare=linear&mode=2d');
  for (const [width, height] of [
    [320, 568],
    [375, 667],
    [640, 360],
    [667, 375],
    [900, 600],
    [1080, 600],
  ]) {
    await page.setViewportSize({ width, height });
    await idle();
    const spilling = await page.$$eval('html, header, aside, .toolbar, .segments, .commands, .commands > *', (all) =>
      all.filter((row) => row.scrollWidth > row.clientWidth).map((row) => row.outerHTML.slice(0, 60)),
    );
    expect.soft(spilling, `${width} x ${height}`).toEqual([]);
  }
});

/** Runs copied code in place of the playground, with the package's entries led to their source. */
async function runInPlace(page, code) {
  const source = code.replace(/ from 'trispline(\/\w+)?'/g, ` from '${new URL(page.url()).origin}/src$1/index.ts'`);
  await page.goto('/blank');
  await page.evaluate(async (text) => {
    window.copied = await import(URL.createObjectURL(new Blob([text], { type: 'text/javascript' })));
  }, source);
}

test("the copied code draws the page's surface from the user's file, whose text stays text", async () => {
  const hash = '#data=file&compare=linear&mode=2d&colours=magma&colourRange=0,20&lighting=false&contours=false';
  const { page, drop, copy, colours } = await visit(`${hash}&camera=1,2,0,3,0,0&swipe=700`, { isBuilt: false });
  const [name, label] = ["o'clock #1.csv", "'+alert(1)+`</script>\\"];
  const rows = Array.from({ length: 25 }, (_, p) => [p % 5, Math.floor(p / 5)]).map(([x, y]) => [x, y, x * x + 3 * y]);
  const table = [`x,y,${label}`, ...rows].join('\n');
  await drop({ [name]: table });
  const shown = await (await colours())([0.5, 0.5]);
  const code = await copy('Copy code');
  expect(code).not.toContain('</script>');
  await page.route(`**/${encodeURIComponent(name)}`, (route) => route.fulfill({ body: table }));
  await runInPlace(page, code);
  const found = await page.evaluate(async () => {
    const { view, spline, compare } = window.copied;
    const { data, width, height } = await view.read();
    const middle = [...data.subarray(4 * (width * (height >> 1) + (width >> 1))).subarray(0, 3)];
    return { middle, label: view.legend.label, values: [spline, compare].map((each) => each.value(1.5, 2)) };
  });
  // Clough-Tocher reproduces the quadratic, and linear interpolation gives its chord.
  expect(found).toMatchObject({ label, values: [expect.closeTo(8.25, 6), expect.closeTo(8.5, 6)] });
  for (const [k, channel] of shown.entries()) expect(Math.abs(found.middle[k] - channel)).toBeLessThanOrEqual(3);
});

test.each([
  ['sweep&methods=linear&target=x^2', ({ result }) => result.rows[0].max / result.rows[1].max, 4],
  // Madagascar covers 587,000 square kilometres.
  ['region', ({ map }) => map.area / 587e3, 1],
])('the code copied from #tab=%s computes and draws it', async (tab, measure, expected) => {
  const { page, copy } = await visit(`#tab=${tab}&${SMALL_JOBS}`, { isBuilt: false, webgpu: false });
  await runInPlace(page, await copy('Copy code'));
  expect(await page.evaluate(`(${measure})(copied)`)).toBeCloseTo(expected, 1);
  expect(await page.$eval('img', (image) => image.decode().then(() => image.naturalWidth))).toBeGreaterThan(0);
});

test('a region that is proved but fits its outline poorly is no plain success', async () => {
  const { drop, text, page } = await visit('#tab=region&outline=file&size=4&degree=1', { webgpu: false });
  await drop({ 'comb.csv': COMB });
  expect(await text('#verdict-title')).toBe('One-to-one, but a poor fit');
  expect(await page.locator('#verdict').getAttribute('data-tone')).toBe('warning');
});

test('gives no verdict of proof to an outline that is thinner than rounding', async () => {
  const { text, drop, download } = await visit('#tab=region&outline=file&size=4', { webgpu: false });
  await drop({ 'sliver.csv': 'x,y\n0,0\n1,1\n1,1.0000000000001' });
  const { injective, folds } = JSON.parse((await download('Download JSON')).bytes);
  expect(injective).toBe(false);
  expect(await text('#verdict-title')).toMatch(`No proof at ${folds.length} place`);
});

test('times the device', async () => {
  const { unfold, press, field } = await visit('#points=30&mode=2d');
  await unfold('This device');
  await press('Time this device');
  expect(await field('Timings').inputValue()).toMatch(
    /Adapter: .+\nFrame: [\d.]+ m?s.*\nGPU: [\d.]+ million.*\nCPU: [\d.]+ m/,
  );
});
