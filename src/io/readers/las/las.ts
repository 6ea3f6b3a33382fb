// LAS, LAZ and COPC point clouds. They stream, and memory holds only the chosen numbers of the chosen points.
import { TrisplineError } from '../../../core/errors.ts';
import type { Bounds } from '../../../core/grid.ts';
import { checkLimit, MAX_POINTS } from '../../../core/limits.ts';
import { counted } from '../../../core/notices.ts';
import { NumberList } from '../../../core/number-list.ts';
import { ByteStream, viewOf } from '../../byte-stream.ts';
import type { Input } from '../../bytes.ts';
import { TOO_LARGE } from '../../limits.ts';
import { type ColumnGroups, EXAMPLE_COUNT, type Table } from '../../table/table.ts';
import { attributesOf, classFields, type Getter } from './attributes.ts';
import { CLASS_COUNT, type ClassChoice, defaultClassNotices, flagClasses, GROUND, noPointOfClass } from './classes.ts';
import { type LasHeader, readExtendedRecords, readLasHeader } from './header.ts';
import { projectionOf } from './projection.ts';

interface PointChoice {
  /** By default the ground, or all points if none is ground. */
  readonly classes?: ClassChoice;
  /** Keeps only the points in this box, or on its edge. */
  readonly within?: Bounds;
}

const BATCH_BYTES = 2 ** 17;
/** For a file of which only some points are kept. */
const MAX_SIFTED_POINTS = 2_000_000_000;
const EVERYWHERE: Bounds = [-Infinity, -Infinity, Infinity, Infinity];

async function* batchesOf(stream: ByteStream, header: LasHeader): AsyncGenerator<DataView> {
  const { count, pointLength } = header;
  const size = Math.ceil(BATCH_BYTES / pointLength);
  const due = `the last of its ${counted(count, 'point')}`;
  if (header.isCompressed) return yield* (await import('./laz.ts')).lazBatches(stream, header, size, due);
  for (let left = count; left > 0; left -= size)
    yield viewOf(await stream.take(Math.min(left, size) * pointLength, due));
}

/** Collects the chosen points, a batch at a time. */
class Sieve {
  /** The points of each class, apart from those withheld. */
  readonly counts = new Float64Array(CLASS_COUNT);
  withheld = 0;
  kept = 0;
  lists: NumberList[];
  isTaken: Uint8Array;
  private awaitsGround: boolean;
  private readonly header: LasHeader;
  private readonly groups: readonly Getter[][];
  private readonly within: Bounds;

  constructor(header: LasHeader, groups: readonly Getter[][], { classes, within = EVERYWHERE }: PointChoice) {
    this.header = header;
    this.groups = groups;
    this.within = within;
    this.lists = groups.map(() => new NumberList());
    this.isTaken = flagClasses(classes ?? 'all');
    this.awaitsGround = classes === undefined;
  }

  sift(points: DataView): void {
    const { header, groups, counts } = this;
    const { pointLength, scale, offset } = header;
    const { classOf, isWithheld } = classFields(header);
    const [xmin, ymin, xmax, ymax] = this.within;
    for (let start = 0; start < points.byteLength; start += pointLength) {
      if (isWithheld(points, start)) {
        this.withheld++;
        continue;
      }
      const code = classOf(points, start);
      counts[code]++;
      if (code === GROUND && this.awaitsGround) this.keepGroundAlone();
      if (!this.isTaken[code]) continue;
      const x = points.getInt32(start, true) * scale[0] + offset[0];
      const y = points.getInt32(start + 4, true) * scale[1] + offset[1];
      if (x < xmin || x > xmax || y < ymin || y > ymax) continue;
      for (let g = 0; g < groups.length; g++) for (const get of groups[g]) this.lists[g].push(get(points, start));
      this.kept++;
    }
    checkLimit(this.kept, MAX_POINTS, 'chosen point', 'Thin or split the file.');
  }

  /** A stream is read once, so every class is kept until one point shows that the file has ground. */
  private keepGroundAlone(): void {
    this.awaitsGround = false;
    this.isTaken = flagClasses('ground');
    this.lists = this.groups.map(() => new NumberList());
    this.kept = 0;
  }
}

function checkCount({ count }: LasHeader, { classes = 'all', within }: PointChoice): void {
  if (count === 0) throw new TrisplineError('too-few-points', 'The LAS header announces no points.');
  checkLimit(count, MAX_SIFTED_POINTS, 'LAS point', TOO_LARGE);
  if (classes !== 'all' || within) return;
  checkLimit(count, MAX_POINTS, 'LAS point', { when: 'To keep fewer', option: 'classes', value: 'ground' });
}

export async function openLas(input: Input, choice: PointChoice): Promise<Table> {
  const stream = new ByteStream(input);
  const header = await readLasHeader(stream);
  checkCount(header, choice);
  const attributes = attributesOf(header);
  const batches = batchesOf(stream, header);
  const first: DataView = (await batches.next()).value;
  const starts = Array.from({ length: EXAMPLE_COUNT }, (_, p) => p * header.pointLength);
  const columns = attributes.map(([name, get], index) => ({
    number: index + 1,
    name,
    numeric: true,
    examples: starts.flatMap((start) => (start < first.byteLength ? `${+get(first, start).toPrecision(15)}` : [])),
  }));

  async function read(groups: ColumnGroups) {
    const getters = groups.map((group) => group.map(({ number }) => attributes[number - 1][1]));
    const sieve = new Sieve(header, getters, choice);
    sieve.sift(first);
    for await (const batch of batches) sieve.sift(batch);
    const { counts, withheld, isTaken, lists } = sieve;
    if (withheld === header.count) throw new TrisplineError('too-few-points', 'Every point is marked as withheld.');
    if (!counts.some((count, code) => count > 0 && isTaken[code])) throw noPointOfClass(counts);
    const system = projectionOf(await readExtendedRecords(stream, header), header.prefersWkt);
    const notices = [...(choice.classes ? [] : defaultClassNotices(counts)), ...(system.notices ?? [])];
    const message = `Left out ${counted(withheld, 'point')} marked as withheld.`;
    if (withheld > 0) notices.push({ code: 'withheld-points', count: withheld, message });
    return { ...system, notices, numbers: lists.map((list) => list.toArray()) };
  }
  return { format: 'las', columns, fixed: 3, read };
}
