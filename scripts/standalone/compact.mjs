// The last steps, on the whole minified bundle. None changes what it does.
import { minifySync } from 'vite';
import { aliasBuiltIns } from './built-ins.mjs';
import { renameLocals } from './local-names.mjs';
import { reorder } from './order.mjs';
import { internalMembers } from './properties.mjs';

function minified(code, options) {
  const result = minifySync('standalone.js', code, { module: true, ...options });
  if (result.errors.length > 0) throw new Error(result.errors[0].message);
  return result.code;
}

export function compact(code) {
  const names = internalMembers(code).map((name) => name.replaceAll('$', '\\$'));
  const ordered = minified(aliasBuiltIns(reorder(code)), {
    compress: { target: 'es2023' },
    mangleProps: { include: new RegExp(`^(${names.join('|')})$`) },
  });
  const renamed = renameLocals(ordered);
  // The minifier's names depend only on what each refers to, so it gives both the same text.
  if (minified(renamed, { compress: false }) !== minified(ordered, { compress: false }))
    throw new Error('Renaming the local variables of standalone.js changed its meaning.');
  return renamed;
}
