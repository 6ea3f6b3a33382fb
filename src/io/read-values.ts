import { errorWithRemedy } from '../core/errors.ts';
import type { FileSource } from './bytes.ts';
import { markGaps } from './gaps.ts';
import type { ReadOptions } from './read.ts';
import { openDelimited } from './readers/delimited.ts';
import { chooseValue } from './table/choose.ts';
import { findColumn } from './table/columns.ts';
import { findLayers } from './table/layers.ts';
import { openText } from './text/encoding.ts';

/** One column of a table, as the values of points that come from another file. */
export async function readValues(
  source: FileSource,
  options: Pick<ReadOptions, 'z' | 'zList' | 'decimal' | 'encoding' | 'nodata'>,
) {
  const table = openDelimited(await openText(source, options.encoding), { decimal: options.decimal }, 1);
  const candidates = table.columns.filter(({ numeric }) => numeric);
  const choose = () => (candidates.length === 1 ? candidates[0] : chooseValue(table, candidates));
  const layered = options.zList ? findLayers(table, options.z) : [];
  const column = layered.at(0) ?? (options.z ? findColumn(table.columns, 'z', options.z) : choose());
  if (!column) throw errorWithRemedy('invalid-file', 'No column holds values.', { when: 'To choose one', option: 'z' });
  const found = await table.read([column, ...layered.slice(1)].map((each) => [each]));
  const notices = [...(found.notices ?? [])];
  const lists = found.numbers.map((numbers) => markGaps(numbers, options.nodata, notices));
  return { values: lists[0], column, layers: layered.map((each, k) => ({ column: each, values: lists[k] })), notices };
}
