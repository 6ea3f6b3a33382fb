// Firefox's WebGPU is wgpu and naga, which share nothing with the Dawn of all other tests.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { runNode } from '../support/built.ts';
import { projectRoot, temporaryFolder } from '../support/paths.ts';

const runPage = (env = {}, page = 'firefox-page') =>
  runNode(['scripts/firefox.mjs', `test/support/${page}.ts`], { cwd: projectRoot, timeout: 115_000, env });

test('in Firefox, a pool on shared memory gives the bits of the plain calls', () => {
  const { status, stdout, stderr } = runPage({}, 'pool-page');
  expect(status, stderr).toBe(0);
  expect(JSON.parse(stdout)).toEqual({
    threads: 2,
    differences: [0, 0, 0, 0, 0],
    refusal: 'TrisplineError collinear-points',
  });
});

describe('in Firefox', () => {
  const found = {};
  beforeAll(() => {
    const { status, stdout, stderr } = runPage();
    if (status !== 0) throw new Error(stderr);
    Object.assign(found, JSON.parse(stdout));
  });

  test('nothing is refused', () => {
    expect(found).toMatchObject({ browser: expect.stringContaining('Firefox/'), errors: [] });
  });

  test.each(['values', 'gradients', 'samples', 'located', 'locatedSamples'])(
    'a surface agrees with the CPU: %s',
    (name) => {
      expect(found.surface[name]).toBeLessThan(1e-5);
    },
  );

  test.each(['map', 'relief', 'large'])("each pixel of the picture '%s' has the colour of the CPU's value", (name) => {
    const { inside, worst, spilt } = found.pictures[name];
    expect(inside).toBeGreaterThan(3000);
    expect(worst).toBeLessThan(0.6);
    expect(spilt).toBe(0);
  });

  test('light and contours are as the CPU draws them', () => {
    expect(found.pictures.litMap).toBeLessThanOrEqual(6);
  });

  test('a small view draws on at least 60% of its ticks', () => {
    expect(found.pace.frames / found.pace.ticks).toBeGreaterThanOrEqual(0.6);
  });
});

test('where no network namespace can be made, Firefox is not started, and the message says why', () => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'unshare'), '#!/bin/sh\necho "Operation not permitted" >&2\nexit 1\n', { mode: 0o755 });
  expect(runPage({ PATH: folder, FIREFOX_PATH: process.execPath })).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/^Firefox runs only in a network namespace .*Operation not permitted.*\n$/),
  });
});
