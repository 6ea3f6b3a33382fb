import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { builtCli } from '../support/built.ts';

test('the built command starts without loading the GPU, GeoTIFF or glTF libraries', () => {
  const [files, packages] = [new Set([builtCli()]), new Set()];
  for (const file of files) {
    for (const [, specifier] of readFileSync(file, 'utf8').matchAll(
      /^(?:import |(?:import|export) .* from )"(.*)";$/gm,
    )) {
      if (specifier.startsWith('.')) files.add(join(dirname(file), specifier));
      else packages.add(specifier);
    }
  }
  expect([...packages]).toEqual(expect.arrayContaining(['commander', 'crc-32']));
  expect([...packages].filter((name) => /gpu|#adapters|geotiff|gltf|laz|sqlite|excel|saxen|fflate/.test(name))).toEqual(
    [],
  );
});
