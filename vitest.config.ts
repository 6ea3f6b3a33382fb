import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { adapterEnvironment } from './scripts/adapters.mjs';
import { sourceAliases } from './vite.config.ts';

const testsIn = (folder: string) => `test/${folder}/**/*.test.ts`;
const EVALUATION_TESTS = 'test/gpu/{agreement,grid-texture,shape,sizes,spaces,surface}.test.ts';
/** These run with the peers, so that `npm test` stays under six minutes. */
const SLOW_TESTS = [
  'test/gpu/{sizes,view-slivers}.test.ts',
  'test/browser/{embedding,errors,frames,playground,smoothing}.test.ts',
  'test/cli/margin-threads.test.ts',
  'test/parallel/read.test.ts',
  'test/region/parametrize.test.ts',
];

/** Tests, and the processes they start, find only the adapter named. */
function project(name: string, adapter: string, include: string | string[], exclude: string[] = [], settings = {}) {
  const env = { ...adapterEnvironment(adapter), EXPECTED_ADAPTER: adapter, ...settings };
  return { extends: true as const, test: { name, env, include: [include].flat(), exclude } };
}

export default defineConfig({
  resolve: { alias: [{ find: '#threads', replacement: '/test/support/threads.ts' }, ...sourceAliases('node')] },
  test: {
    pool: 'forks',
    // The default leaves one core idle, which on two cores nearly doubles the run.
    maxWorkers: Math.min(availableParallelism(), 4),
    testTimeout: 120_000,
    hookTimeout: 120_000,
    setupFiles: ['test/support/setup.ts'],
    projects: [
      project('unit', 'swiftshader', 'test/**/*.test.ts', [...['gpu', 'browser', 'peers'].map(testsIn), ...SLOW_TESTS]),
      project('swiftshader', 'swiftshader', testsIn('gpu'), SLOW_TESTS),
      project('llvmpipe', 'llvmpipe', testsIn('gpu')),
      project('located', 'llvmpipe', EVALUATION_TESTS, [], { LOCATE_ON_GPU: '1' }),
      project('browser', 'swiftshader', testsIn('browser'), SLOW_TESTS),
      project('slow', 'swiftshader', SLOW_TESTS),
      project('peers', 'llvmpipe', testsIn('peers')),
    ],
  },
});
