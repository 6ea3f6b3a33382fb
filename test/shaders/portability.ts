// What a shader must pass to run in Firefox and Safari, checked without either.
import { parseWgsl, validate, writeHlsl, writeMsl, writeSpirv } from 'naga-wasm';

/** Firefox's compiler validates the module, and translates it for Windows, macOS and Linux. */
function nagaFaults(code) {
  const handles = [];
  try {
    handles.push(parseWgsl(code));
    handles.push(validate(handles[0]));
    writeHlsl(...handles, { shaderModel: '6_0' });
    writeMsl(...handles, { langVersion: [2, 4] });
    writeSpirv(...handles);
    return [];
  } catch (error) {
    return [`naga: ${error.formatted ?? error.message}`];
  } finally {
    for (const handle of handles) handle.free();
  }
}

const captures = (code, pattern) => Array.from(code.matchAll(pattern), ([, text]) => text);

/** Valid WGSL that Safari 26 is known to get wrong. docs/gpu.md names the reports. */
function webkitFaults(code) {
  const aliases = captures(code, /\balias\s+(\w+)/g);
  const arrays = ['array', ...captures(code, /\balias\s+(\w+)\s*=\s*array\b/g)].join('|');
  const signatures = captures(code, /\bfn\s+([^{]*)/g);
  return [
    ...aliases.filter((name) => new RegExp(`\\b${name}\\s*\\(`).test(code)).map((name) => `alias constructor: ${name}`),
    ...signatures
      .filter((text) => new RegExp(`(:|->)\\s*(${arrays})\\b`).test(text))
      .map((text) => `array by value: ${text}`),
    ...captures(code, /(var<(?:uniform|storage)[^>]*>\s*\w+\s*:\s*(?:array<\s*)?(?:vec3|mat\dx3))/g).map(
      (text) => `packed vec3: ${text}`,
    ),
    ...captures(code, /\bstruct\s+(\w+)\s*\{[^}]*\bmat\dx3/g).map((name) => `packed vec3: ${name}`),
    ...captures(code, /\boverride\s+(\w+)/g).map((name) => `override: ${name}`),
  ];
}

export const faultsOf = (code) => [...nagaFaults(code), ...webkitFaults(code)];
