import { TrisplineError } from '../../../core/errors.ts';
import { counted } from '../../../core/notices.ts';
import { viewOf } from '../../byte-stream.ts';
import { type Input, readWhole } from '../../bytes.ts';
import { invalidFile, truncatedFile } from '../../errors.ts';
import { TOO_LARGE, tooLong } from '../../limits.ts';

/** Runs a query, and gives its rows. */
export type Query = (sql: string) => unknown[][];

/** WebAssembly has 2 GiB for the database and for all else. */
const MAX_DATABASE_BYTES = 2 ** 30;
const KEPT_BYTES = 2 ** 24;
const HEADER_LENGTH = 100;
const JOURNAL_VERSIONS = 18;

async function readDatabase(input: Input): Promise<Uint8Array> {
  if (input.head.length < HEADER_LENGTH) throw truncatedFile('it ends within the header of a GeoPackage');
  const header = viewOf(input.head);
  const pageLength = header.getUint16(16) === 1 ? 2 ** 16 : header.getUint16(16);
  // The count of pages holds only if it was written at the latest change.
  const length = header.getUint32(24) === header.getUint32(92) ? pageLength * header.getUint32(28) : 0;
  if (length > MAX_DATABASE_BYTES) throw tooLong('The GeoPackage', MAX_DATABASE_BYTES, TOO_LARGE);
  const bytes = await readWhole(input, MAX_DATABASE_BYTES);
  if (bytes.length < length)
    throw truncatedFile(`the GeoPackage has ${bytes.length} of its ${counted(length, 'byte')}`);
  // SQLite opens no database in memory that asks for a write-ahead log, as those that QGIS has edited do.
  return bytes.fill(1, JOURNAL_VERSIONS, JOURNAL_VERSIONS + 2);
}

async function loadSqlite() {
  const { default: start } = await import('@sqlite.org/sqlite-wasm');
  // It reads and deletes this setting. Without it, it warns in a page that it has no storage, which is not needed.
  Object.assign(globalThis, { sqlite3ApiConfig: { warn: () => {} } });
  return start();
}

let loaded: ReturnType<typeof loadSqlite> | undefined;

/** Opens a copy of an SQLite file in memory, for as long as `use` runs. */
export async function withDatabase<Result>(input: Input, use: (query: Query) => Result): Promise<Result> {
  const bytes = await readDatabase(input);
  loaded ??= loadSqlite();
  const loading = loaded;
  // WebAssembly never gives memory back, so an instance that has held a large file is not kept.
  if (bytes.length > KEPT_BYTES) loaded = undefined;
  const { oo1, capi, wasm } = await loading.catch((error) => {
    loaded = undefined;
    throw error;
  });
  const database = new oo1.DB();
  try {
    const flags = capi.SQLITE_DESERIALIZE_FREEONCLOSE | capi.SQLITE_DESERIALIZE_READONLY;
    const { length } = bytes;
    database.checkRc(
      capi.sqlite3_deserialize(database, 'main', wasm.allocFromTypedArray(bytes), length, length, flags),
    );
    return use((sql) => database.selectArrays(sql));
  } catch (error) {
    if (error instanceof TrisplineError) throw error;
    throw invalidFile(`The GeoPackage is damaged (${(error as Error).message.replace(/\p{Cc}/gu, ' ')}).`, error);
  } finally {
    database.close();
  }
}
