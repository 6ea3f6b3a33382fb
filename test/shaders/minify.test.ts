import { expect, test } from 'vitest';
import { minifyWgsl } from '../../scripts/minify-wgsl.mjs';
import { shaderRenamer } from '../../scripts/standalone/shader-names.mjs';

test("a shader's minifier renames only what is local to a function, and joins no tokens", () => {
  const source = `#import a, b
#import c
#const LIMIT, HALF
#group view
const ENDS = vec4f(0.0, 10.0, 0.05, 1.0e3);
struct Pair {
  low: f32,
  high: f32,
}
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
    '#import a,b,c',
    '#const LIMIT,HALF',
    'const ENDS=vec4f(0.,10.,.05,1.0e3);',
    'struct Pair{low:f32,high:f32}',
    '@fragment',
    'fn main(@builtin(position)b:vec4f,a:ptr<function,f32>)-> @location(0)vec4f{let length=length(b.xy);' +
      'let scene=scene.position;var c:array<f32,2> =array(length/ *a,1e3- -LIMIT);return vec4f(c[0]+scene.pair);}',
    '',
  ]);
});

test('a name that only shaders use is shortened alike in each, to one that nothing has', () => {
  const shaders = ['fn twice(Q0: f32) {}\nfn main() {}', '#import twice\nconst HALF = twice(1.0) + Q2;'];
  expect(shaders.map(shaderRenamer(shaders, ["run('main', Q1)"]))).toEqual([
    'fn Q3(Q0: f32) {}\nfn main() {}',
    '#import twice\nconst Q4 = Q3(1.0) + Q2;',
  ]);
});
