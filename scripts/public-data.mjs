// The public data files that some checks read. They are other people's, so the project holds only a list of them.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const BESIDE_CHECKOUT = fileURLToPath(new URL('../../shared/data', import.meta.url));

/** A folder that was named is used even if it is missing, so that its checks fail and are not passed over. */
export const dataFolder = process.env.TRISPLINE_DATA
  ? resolve(process.env.TRISPLINE_DATA)
  : [BESIDE_CHECKOUT].find((folder) => existsSync(folder));

export const NO_DATA =
  'The public data files are absent. Set TRISPLINE_DATA to their folder; test/public-data.json lists them.';
