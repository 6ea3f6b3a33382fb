// LAS, LAZ and COPC point clouds. They stream, and memory holds only the chosen numbers of the chosen points.
import { areApart, type Crop, unionOf, widened } from '../../../core/crop.ts';
import { TrisplineError } from '../../../core/errors.ts';
import type { Bounds } from '../../../core/grid.ts';
import { checkLimit, MAX_POINTS } from '../../../core/limits.ts';
import { counted } from '../../../core/notices.ts';
import { NumberList } from '../../../core/number-list.ts';
import { ByteStream, viewOf } from '../../byte-stream.ts';
import type { Input } from '../../bytes.ts';
import type { Cropper } from '../../cropper.ts';
import { invalidFile } from '../../errors.ts';
import { TOO_LARGE } from '../../limits.ts';
import { type ColumnGroups, EXAMPLE_COUNT, type Table } from '../../table/table.ts';
import { attributesOf, classFields, type Getter } from './attributes.ts';
import { CLASS_COUNT, type ClassChoice, defaultClassNotices, flagClasses, GROUND, noPointOfClass } from './classes.ts';
import { type LasHeader, readExtendedRecords, readLasHeader } from './header.ts';
import { projectionOf } from './projection.ts';

interface PointChoice {
  /** By default the ground, or all points if none is ground. */
  readonly classes?: ClassChoice;
  /** The window of the cropper that will read the file. */
  readonly within?: Bounds;
}

const BATCH_BYTES = 2 ** 17;
/** For a file of which only some points are kept. */
const MAX_SIFTED_POINTS = 2_000_000_000;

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
  private readonly cropper?: Cropper;

  constructor(header: LasHeader, groups: readonly Getter[][], { classes }: PointChoice, cropper?: Cropper) {
    this.header = header;
    this.groups = groups;
    this.cropper = cropper;
    this.lists = groups.map(() => new NumberList());
    this.isTaken = flagClasses(classes ?? 'all');
    this.awaitsGround = classes === undefined;
  }

  sift(points: DataView): void {
    const { header, groups, counts, cropper } = this;
    const { pointLength } = header;
    const [getX, getY] = groups[0];
    const { classOf, isWithheld } = classFields(header);
    for (let start = 0; start < points.byteLength; start += pointLength) {
      if (isWithheld(points, start)) {
        this.withheld++;
        continue;
      }
      const code = classOf(points, start);
      counts[code]++;
      if (code === GROUND && this.awaitsGround) this.keepGroundAlone();
      if (!this.isTaken[code]) continue;
      if (cropper && !cropper.takes(getX(points, start), getY(points, start))) continue;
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
    this.cropper?.restart();
  }
}

function checkCount({ count }: LasHeader, { classes = 'all', within }: PointChoice): void {
  if (count === 0) throw new TrisplineError('too-few-points', 'The LAS header announces no points.');
  checkLimit(count, MAX_SIFTED_POINTS, 'LAS point', TOO_LARGE);
  if (classes !== 'all' || within) return;
  checkLimit(count, MAX_POINTS, 'LAS point', { when: 'To keep fewer', option: 'classes', value: 'ground' });
}

/** The box that a header gives for its points, with room for its rounding. Some writers leave it empty. */
function statedBounds({ bounds, scale }: LasHeader): Bounds | undefined {
  const isBox = bounds.every(Number.isFinite) && bounds[0] <= bounds[2] && bounds[1] <= bounds[3];
  return isBox && bounds.some(Boolean) ? widened(bounds, Math.max(Math.abs(scale[0]), Math.abs(scale[1]))) : undefined;
}

/** What a file gives that lies outside the window: no points, and its coordinate system. */
async function skip(stream: ByteStream, header: LasHeader, groups: ColumnGroups, bounds: Bounds) {
  const { records, prefersWkt, count } = header;
  const system = projectionOf(records.wkt ? records : await readExtendedRecords(stream, header), prefersWkt);
  const [x0, y0, x1, y1] = bounds;
  const crop = { bounds, count, outlines: [Float64Array.of(x0, y0, x1, y0, x1, y1, x0, y1)], skippedFiles: 1 };
  return { ...system, notices: [], crop, numbers: groups.map(() => new Float64Array(0)) };
}

/** Other windows skip the file on its header's word, so that must be true. */
function asStated(crop: Crop, { count }: LasHeader, bounds?: Bounds): Crop {
  if (!bounds) return crop;
  if (unionOf([bounds, crop.bounds]).every((side, k) => side === bounds[k])) return { ...crop, bounds, count };
  throw invalidFile(
    `The points span ${crop.bounds.join(', ')}, which is beyond the bounds in the LAS header. Repair it, as with lasinfo -repair_bb.`,
  );
}

export async function openLas(input: Input, choice: PointChoice): Promise<Table> {
  const stream = new ByteStream(input);
  const header = await readLasHeader(stream);
  checkCount(header, choice);
  const attributes = attributesOf(header);
  const batches = batchesOf(stream, header);
  const stated = statedBounds(header);
  const isOutside = stated && choice.within && areApart(stated, choice.within);
  const first: DataView = isOutside ? viewOf(new Uint8Array(0)) : (await batches.next()).value;
  const starts = Array.from({ length: EXAMPLE_COUNT }, (_, p) => p * header.pointLength);
  const columns = attributes.map(([name, get], index) => ({
    number: index + 1,
    name,
    numeric: true,
    examples: starts.flatMap((start) => (start < first.byteLength ? `${+get(first, start).toPrecision(15)}` : [])),
  }));

  async function read(groups: ColumnGroups, cropper?: Cropper) {
    // The header says nothing of other columns that are taken for x and y.
    const bounds = groups[0].every(({ number }, k) => number === k + 1) ? stated : undefined;
    if (isOutside && bounds) return skip(stream, header, groups, bounds);
    const getters = groups.map((group) => group.map(({ number }) => attributes[number - 1][1]));
    const sieve = new Sieve(header, getters, choice, cropper);
    sieve.sift(first);
    for await (const batch of batches) sieve.sift(batch);
    const { counts, withheld, isTaken, lists } = sieve;
    if (withheld === header.count) throw new TrisplineError('too-few-points', 'Every point is marked as withheld.');
    if (!counts.some((count, code) => count > 0 && isTaken[code])) throw noPointOfClass(counts);
    const system = projectionOf(await readExtendedRecords(stream, header), header.prefersWkt);
    const notices = [...(choice.classes ? [] : defaultClassNotices(counts)), ...(system.notices ?? [])];
    const message = `Left out ${counted(withheld, 'point')} marked as withheld.`;
    if (withheld > 0) notices.push({ code: 'withheld-points', count: withheld, message });
    const numbers = lists.map((list) => list.toArray());
    return {
      ...system,
      notices,
      numbers,
      ...(cropper && { crop: asStated(cropper.finish(numbers[0]), header, bounds) }),
    };
  }
  return { format: 'las', columns, fixed: 3, read };
}
