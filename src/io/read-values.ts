import { errorWithRemedy } from '../core/errors.ts';
import type { FileSource } from './bytes.ts';
import { markGaps } from './gaps.ts';
import type { ReadOptions } from './read.ts';
import { openDelimited } from './readers/delimited.ts';
import { chooseValue } from './table/choose.ts';
import { findColumn } from './table/columns.ts';
import { openText } from './text/encoding.ts';

/** One column of a table, as the values of points that come from another file. */
export async function readValues(
  source: FileSource,
  options: Pick<ReadOptions, 'z' | 'decimal' | 'encoding' | 'nodata'>,
) {
  const table = openDelimited(await openText(source, options.encoding), { decimal: options.decimal }, 1);
  const candidates = table.columns.filter(({ numeric }) => numeric);
  const choose = () => (candidates.length === 1 ? candidates[0] : chooseValue(table, candidates));
  const column = options.z ? findColumn(table.columns, 'z', options.z) : choose();
  if (!column) throw errorWithRemedy('invalid-file', 'No column holds values.', { when: 'To choose one', option: 'z' });
  const found = await table.read([[column]]);
  const notices = [...(found.notices ?? [])];
  return { values: markGaps(found.numbers[0], options.nodata, notices), column, notices };
}
