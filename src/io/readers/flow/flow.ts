// Joins the mesh of a flow model with its results, whichever of the two files was opened.
import { errorWithRemedy, TrisplineError } from '../../../core/errors.ts';
import type { FileSource, Input } from '../../bytes.ts';
import { type Companions, openCompanion } from '../../companions.ts';
import { invalidFile } from '../../errors.ts';
import { refuseForeign } from '../../foreign.ts';
import { type FlowKind, flowKindOf } from '../../signatures.ts';
import { type Table, tableOf } from '../../table/table.ts';
import { asciiCompatible, openText } from '../../text/encoding.ts';
import { choosePart, type PartChoice } from '../parts.ts';
import { readAdcircGrid, readAdcircResults } from './adcirc.ts';
import { read2dm, readSmsDataSets } from './sms.ts';
import { type FlowMesh, type StepChoice, tableOfResults } from './steps.ts';

interface FlowOptions {
  readonly results?: FileSource;
  readonly step?: StepChoice;
  readonly layer?: PartChoice;
  readonly companions?: Companions;
}

const isMesh = (kind?: FlowKind) => kind === 'adcirc' || kind === '2dm';
const readMesh = (input: Input, kind?: FlowKind) => (kind === '2dm' ? read2dm(input) : readAdcircGrid(input));

async function findCompanion({ companions }: FlowOptions, ...extensions: string[]) {
  const found = await openCompanion(companions, ...extensions);
  return found && asciiCompatible(found);
}

async function readSeries(mesh: FlowMesh, results: Input, { step, layer }: FlowOptions) {
  refuseForeign(results);
  const kind = flowKindOf(results);
  if (kind === 'adcirc-results') return readAdcircResults(results, mesh, step);
  if (kind !== 'sms-results')
    throw invalidFile('The results are neither ADCIRC output, such as fort.63, nor an SMS data set.');
  return choosePart(await readSmsDataSets(results, mesh, step), { option: 'layer', noun: 'data set', wanted: layer });
}

async function withResults(mesh: FlowMesh, results: Input, options: FlowOptions): Promise<Table> {
  const series = await readSeries(mesh, results, options).catch((error) => {
    if (!(error instanceof TrisplineError) || error.remedy || error.code === 'file-access') throw error;
    throw new TrisplineError(error.code, `The file of results is unusable. ${error.message}`, { cause: error });
  });
  return tableOfResults(mesh, series, options.step === 'all');
}

export async function openFlow(input: Input, kind: FlowKind, options: FlowOptions): Promise<Table> {
  if (!isMesh(kind)) {
    const found = await findCompanion(options, ...(kind === 'sms-results' ? ['2dm'] : ['14', 'grd']));
    const meshKind = found && flowKindOf(found);
    if (found && isMesh(meshKind)) return withResults(await readMesh(found, meshKind), input, options);
    const problem = `The file holds ${kind === 'sms-results' ? 'SMS' : 'ADCIRC'} results, which have no positions. Open their mesh.`;
    throw errorWithRemedy('invalid-file', problem, { when: 'To add this file to it', option: 'results' });
  }
  const mesh = await readMesh(input, kind);
  if (options.results !== undefined) return withResults(mesh, await openText(options.results), options);
  if (options.step === undefined)
    return tableOf(mesh.format, 3, mesh.columns, { triangles: mesh.triangles, notices: mesh.notices });
  const results = await findCompanion(options, kind === '2dm' ? 'dat' : '63');
  if (results) return withResults(mesh, results, options);
  const suggestion = { when: 'To name the file that has them', option: 'results' };
  throw errorWithRemedy('invalid-argument', 'A mesh has no time steps of its own.', suggestion);
}
