// The chunks of a LAZ or COPC file, decoded as they stream past (Isenburg, "LASzip: lossless compression of lidar data").
import { loadLazPerf } from '#laz-perf';
import { TrisplineError } from '../../../core/errors.ts';
import { type ByteStream, viewOf } from '../../byte-stream.ts';
import { invalidFile, truncatedFile } from '../../errors.ts';
import { SCALARS } from '../../scalars.ts';
import { damagedHeader, type LasHeader, POINT_LENGTHS } from './header.ts';
import type { LazPerf } from './laz-perf-types.ts';

const [UNCHUNKED, CHUNKED, LAYERED] = [1, 2, 3];
const VARYING_CHUNKS = 2 ** 32 - 1;
/** For each point format. Each extra byte is one more layer. */
const LAYER_COUNTS: Record<number, number> = { 6: 9, 7: 10, 8: 11 };
const LONGEST_CHUNK = 2 ** 29;
/** No point's code is this many times longer than the point. */
const WORST_GROWTH = 4;

const damagedPoints = (cause?: unknown) => invalidFile('The LAZ points are damaged. Copy the file again.', cause);

function codingOf({ records: { laszip }, pointFormat }: LasHeader) {
  if (!laszip || laszip.length < 40) throw damagedHeader('it does not say how the points are compressed');
  const view = viewOf(laszip);
  const [compressor, chunkSize, version] = [
    view.getUint16(0, true),
    view.getUint32(12, true),
    view.getUint16(38, true),
  ];
  if (pointFormat <= 3 && version === 2 && compressor === UNCHUNKED) return { compressor, chunkSize: Infinity };
  const isChunked = pointFormat <= 3 && version === 2 && compressor === CHUNKED && chunkSize !== VARYING_CHUNKS;
  const isLayered = pointFormat in LAYER_COUNTS && compressor === LAYERED;
  if ((isChunked || isLayered) && chunkSize > 0) return { compressor, chunkSize };
  const kind = pointFormat <= 3 || pointFormat in LAYER_COUNTS ? 'an early or rare coding' : 'waveforms';
  throw new TrisplineError('unsupported', `The LAZ file has ${kind}, which only an uncompressed LAS file may have.`);
}

/** A layered chunk starts with its first point, its count of points, and the length of each layer. */
async function takeLayers(stream: ByteStream, { pointFormat, pointLength }: LasHeader, due: string) {
  const headLength = pointLength + 4 * (1 + LAYER_COUNTS[pointFormat] + pointLength - POINT_LENGTHS[pointFormat]);
  const head = viewOf(await stream.peek(headLength));
  if (head.byteLength < headLength) throw truncatedFile(`it ends before ${due}`);
  let length = headLength;
  for (let at = pointLength + 4; at < headLength; at += 4) length += head.getUint32(at, true);
  if (length > LONGEST_CHUNK) throw damagedPoints();
  return { count: head.getUint32(pointLength, true), bytes: await stream.take(length, due) };
}

/** Decodes one chunk at a time, in laz-perf's memory. */
class Decoder {
  private readonly module: LazPerf;
  private readonly header: LasHeader;
  private readonly output: number;
  private input = 0;
  private room = 0;
  private chunk?: InstanceType<LazPerf['ChunkDecoder']>;
  private cursor = 0;

  constructor(module: LazPerf, header: LasHeader, batchSize: number) {
    this.module = module;
    this.header = header;
    this.output = module._malloc(batchSize * header.pointLength);
  }

  /**
   * Only a table at the end of the file tells where chunks of formats 0 to 3 end, and laz-perf does not say how far it has
   * read. So its own cursor is found, in the layout of the one release that package.json allows.
   */
  startChunk(): void {
    const { module, header, output } = this;
    this.chunk?.delete();
    this.chunk = new module.ChunkDecoder();
    this.chunk.open(header.pointFormat, header.pointLength, output);
    const words = module.HEAPU32;
    this.cursor = words[words[this.chunk.$$.ptr / 4] / 4] / 4 + 2;
    if (words[this.cursor] !== output) throw new TrisplineError('unsupported', 'Reading LAZ needs laz-perf 0.0.7.');
  }

  /** Gives the chunk's next bytes. */
  feed(bytes: Uint8Array): void {
    const { module } = this;
    if (bytes.length > this.room) {
      module._free(this.input);
      this.room = bytes.length;
      this.input = module._malloc(this.room);
      if (!this.input) throw damagedPoints();
    }
    module.HEAPU8.set(bytes, this.input);
    module.HEAPU32[this.cursor] = this.input;
  }

  get bytesRead(): number {
    return this.module.HEAPU32[this.cursor] - this.input;
  }

  /** Undefined if the bytes are no valid code. */
  decode(count: number): DataView | undefined {
    const { chunk, output } = this;
    const { pointLength } = this.header;
    try {
      for (let p = 0; p < count; p++) chunk?.getPoint(output + p * pointLength);
    } catch {
      return undefined;
    }
    return new DataView(this.module.HEAPU8.buffer, output, count * pointLength);
  }
}

/** The points, as an uncompressed file would hold them. A batch lasts until the next is asked for. */
export async function* lazBatches(stream: ByteStream, header: LasHeader, batchSize: number, due: string) {
  const { compressor, chunkSize } = codingOf(header);
  const tableStart = compressor === UNCHUNKED ? -1 : SCALARS.int64.get(viewOf(await stream.take(8, due)), 0, true);
  // A writer that could not seek leaves the table's place unknown.
  const hasTable = tableStart > stream.position;
  const decoder = new Decoder(await loadLazPerf(), header, batchSize);
  for (let left = header.count; left > 0; ) {
    if (hasTable && stream.position >= tableStart) throw damagedHeader('it announces more points than the file holds');
    const layers = compressor === LAYERED ? await takeLayers(stream, header, due) : undefined;
    const count = Math.min(left, layers?.count ?? chunkSize);
    if (count === 0) continue;
    decoder.startChunk();
    if (layers) decoder.feed(layers.bytes);
    for (let done = 0; done < count; done += batchSize) {
      const size = Math.min(batchSize, count - done);
      const bytes = layers ? undefined : await stream.peek(WORST_GROWTH * size * header.pointLength);
      if (bytes) decoder.feed(bytes);
      const points = decoder.decode(size);
      if (bytes) await stream.take(decoder.bytesRead, due);
      if (!points || (hasTable && stream.position > tableStart)) throw damagedPoints();
      yield points;
    }
    left -= count;
  }
  // A chunk that is decoded wrongly does not end where the next part starts.
  if (hasTable && compressor === CHUNKED && stream.position !== tableStart) throw damagedPoints();
  if (hasTable) await stream.skipTo(tableStart + 8, 'its table of chunks');
}
