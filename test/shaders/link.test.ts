import { describe, expect, test } from 'vitest';
import { link, shaderFiles } from '../../src/gpu/device/link.ts';

describe('linking', () => {
  const program = {
    entry: 'a',
    files: { a: '#import b, generated/c\n#const N\nA', b: '#import a\n#const N\n#group view\nB', unused: 'U' },
    generated: { c: '#import b\nC' },
    constants: { N: '2u', UNUSED: 1 },
    layouts: { view: {} },
  };

  test('takes what is asked for, once, and nothing else', () => {
    expect(link(program).split('\n').filter(Boolean).sort()).toEqual(['A', 'B', 'C', 'const N = 2u;']);
  });

  test.each([
    ['generated', 'a needs generated/c'],
    ['constants', 'b needs N'],
    ['layouts', 'b needs view'],
  ])('names what is missing from %s', (part, message) => {
    expect(() => link({ ...program, [part]: {} })).toThrow(message);
  });
});

describe("a shader's directives name just what it uses", () => {
  const files = shaderFiles(
    import.meta.glob('../../shaders/**/*.wgsl', { query: '?raw', import: 'default', eager: true }),
  );
  const all = (text, pattern) => [...new Set(Array.from(text.matchAll(pattern), ([, name]) => name))];
  const codeOf = (file) => files[file].replace(/\/\/.*|^#.*/gm, '');
  const listed = (file, directive) =>
    all(files[file], new RegExp(`^#${directive} (.*)`, 'gm')).flatMap((names) => names.split(', '));
  const declaredIn = (file) => all(codeOf(file), /^(?:fn|struct|alias|const) (\w+)/gm);
  const declared = new Set(Object.keys(files).flatMap(declaredIn));
  /** Those that `generated/patch` and `generated/fit` declare. */
  const GENERATED = ['HEADER_LENGTH', 'PIECE_LENGTH', 'FIT_LENGTH'];

  test.each(Object.keys(files))('%s', (file) => {
    const code = codeOf(file);
    const imports = listed(file, 'import').filter((name) => !name.startsWith('generated/'));
    const known = [file, ...imports].flatMap(declaredIn);
    // Calls, types and constants.
    const used = all(code, /(?<![.@\w])([a-z]\w*(?=\()|[A-Z]\w*)/g);
    const foreign = used.filter((name) => !known.includes(name) && !GENERATED.includes(name));
    expect(foreign.filter((name) => declared.has(name))).toEqual([]);
    expect(foreign.filter((name) => /^[A-Z\d_]+$/.test(name)).sort()).toEqual(listed(file, 'const').sort());
    const isUsed = (name) => files[name].includes('@vertex') || declaredIn(name).some((each) => used.includes(each));
    expect(imports.filter((name) => !isUsed(name))).toEqual([]);
    const groups = all(code, /(?<![.\w])(view|mesh|patches|results|work|buffers|images|relief|sweep|table|field)\./g);
    expect(groups.sort()).toEqual(listed(file, 'group').sort());
  });
});
