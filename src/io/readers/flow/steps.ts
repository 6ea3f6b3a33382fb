// The meshes of flow models, with one time step of their results, or all.
import { errorWithRemedy } from '../../../core/errors.ts';
import { checkLimit } from '../../../core/limits.ts';
import { counted, type Notice } from '../../../core/notices.ts';
import { invalidFile } from '../../errors.ts';
import { type ColumnGroups, type DataFormat, type NamedColumn, type Table, tableOf } from '../../table/table.ts';

/** A number from 1, the last step, or all of them. */
export type StepChoice = number | 'last' | 'all';

export interface FlowMesh {
  readonly format: DataFormat;
  /** x, y and the bed. */
  readonly columns: readonly NamedColumn[];
  readonly triangles?: Uint32Array;
  readonly notices?: readonly Notice[];
  /** The number that the file gives each node. */
  readonly numbers: Float64Array;
  /** The nodes of each element, in the order of the elements' numbers. */
  readonly elements?: () => Iterable<ArrayLike<number> & Iterable<number>>;
}

/** 2 GiB of them. */
const MAX_HELD_VALUES = 2 ** 28;

/** One quantity through time. Only the wanted steps are held, so a long run takes no more memory than a short one. */
export class Series {
  name = '';
  readonly times: number[] = [];
  /** For each step that is held, an array for each component. */
  readonly held: Float64Array[][] = [];
  private readonly wanted?: StepChoice;

  constructor(wanted?: StepChoice) {
    this.wanted = wanted;
  }

  /** Starts a step, and gives the arrays to fill if it is wanted. */
  addStep(time: number, nodeCount: number, components: number): Float64Array[] | undefined {
    const { wanted = 1, held } = this;
    const step = this.times.push(time);
    if (wanted === 'last' && held.length > 0) return held[0];
    if (typeof wanted === 'number' && wanted !== step) return undefined;
    const advice = { when: 'To read one time step', option: 'step' };
    checkLimit((held.length + 1) * nodeCount * components, MAX_HELD_VALUES, 'value', advice);
    held.push(Array.from({ length: components }, () => new Float64Array(nodeCount)));
    return held.at(-1);
  }

  check(): void {
    const { times, wanted, held } = this;
    if (times.length === 0) throw invalidFile('The file of results holds no time step.');
    if (held.length > 0 && (wanted !== undefined || times.length === 1)) return;
    const problem = `The results have ${counted(times.length, 'time step')}, from time ${times[0]} to ${times.at(-1)}.`;
    throw errorWithRemedy(wanted === undefined ? 'ambiguous-file' : 'invalid-argument', problem, {
      when: `To choose one by its number from 1 to ${times.length}`,
      option: 'step',
      otherwise: { when: 'For the last', option: 'step', value: 'last' },
    });
  }
}

/** A vector gives its length, and then its components. */
function columnsOf(name: string, [u, v]: Float64Array[]): NamedColumn[] {
  if (!v) return [[name, u]];
  return [
    [name, u.map((_, p) => Math.hypot(u[p], v[p]))],
    [`${name} x`, u],
    [`${name} y`, v],
  ];
}

/** The results come before the bed, so that they are the value unless another is chosen. */
export function tableOfResults(
  { format, columns: [x, y, bed], triangles, notices }: FlowMesh,
  series: Series,
  all: boolean,
): Table {
  series.check();
  const columnsAt = (step: Float64Array[]) => [x, y, ...columnsOf(series.name, step), bed];
  const table = tableOf(format, 2, columnsAt(series.held[0]), { triangles, notices, times: series.times });
  async function read(groups: ColumnGroups) {
    const value = groups[1]?.[0];
    const steps = all && value ? series.held.map((step) => columnsAt(step)[value.number - 1][1]) : undefined;
    return { ...(await table.read(groups)), ...(steps && { steps }) };
  }
  return { ...table, fixed: 3, read };
}
