import { expect, test } from 'vitest';
import { minifyWgsl } from '../../scripts/minify-wgsl.mjs';

test("a shader's minifier renames only what is local to a function, and joins no tokens", () => {
  const source = `#const LIMIT
// A comment.
@fragment
fn main(@builtin(position) position: vec4f, a: ptr<function, f32>) -> @location(0) vec4f {
  let length = length(position.xy); // Calls the function that it hides.
  let scene = scene.position;
  var pair: array<f32, 2> = array(length / *a, 1e3 - -LIMIT);
  return vec4f(pair[0] + scene.pair);
}
`;
  expect(minifyWgsl(source).split('\n')).toEqual([
    '#const LIMIT',
    '@fragment',
    'fn main(@builtin(position)b:vec4f,a:ptr<function,f32>)-> @location(0)vec4f{let length=length(b.xy);' +
      'let scene=scene.position;var c:array<f32,2> =array(length/ *a,1e3- -LIMIT);return vec4f(c[0]+scene.pair);}',
    '',
  ]);
});
