// The container of a .bwk file: a header, then blocks with checksums. docs/bwk-format.md gives it to the byte.
import { type FileHandle, open, stat } from 'node:fs/promises';
import { endianness } from 'node:os';
import { crc32 } from 'node:zlib';
import { allocateLarge, type ArrayType } from '../../memory/large-array.js';
import { type BitwalkError, failure } from '../../support/errors.js';
import { ITEMS_A_STEP, Pacer } from '../../support/pacer.js';
import { noProgress, type Progress } from '../../support/progress.js';
import { fileError } from '../../support/file-error.js';

const MAGIC = '8942574b0d0a1a0a';
const MAGIC_BYTES = 8;
const HEADER_BYTES = 16;
const NEWEST_VERSION = 3;
/** A kind's number in the header is its position here plus 1. */
const KINDS = ['Relation', 'BitMatrix', 'BooleanMatrix', 'ReachIndex', 'Graph', 'DistanceIndex'] as const;
/** The version that each kind is written in is the last that changed it, so that older releases open what they can. */
const TRAITS: Record<SavedKind, { version: number; loader: string }> = {
  Relation: { version: 2, loader: 'loadRelation' },
  BitMatrix: { version: 1, loader: 'loadMatrix' },
  BooleanMatrix: { version: 1, loader: 'loadMatrix' },
  ReachIndex: { version: 3, loader: 'loadIndex' },
  Graph: { version: 3, loader: 'loadGraph' },
  DistanceIndex: { version: 3, loader: 'loadIndex' },
};
/** Small enough for its checksum not to stall the event loop, and large enough to keep system calls few. */
const SLICE_BYTES = 1024 * 1024;

export type SavedKind = (typeof KINDS)[number];
export type Payload = Uint8Array | Uint16Array | Uint32Array | Int32Array;

/** Arrays go to the file as they lie in memory. */
function checkByteOrder(): void {
  if (endianness() !== 'LE') throw failure('BITWALK_UNSUPPORTED', 'Saved results need a little-endian machine.');
}

/** A view of bytes stops at 4 GiB, and a checksum of much more than a slice would stall the event loop. */
function* slicesOf({ buffer, byteOffset, byteLength }: Payload): Generator<Uint8Array> {
  for (let at = 0; at < byteLength; at += SLICE_BYTES) {
    yield new Uint8Array(buffer, byteOffset + at, Math.min(SLICE_BYTES, byteLength - at));
  }
}

/** The bytes of a file with these blocks. */
export async function* encodeBlocks(
  kind: SavedKind,
  blocks: Iterable<Payload> | AsyncIterable<Payload>,
  version = TRAITS[kind].version,
): AsyncGenerator<Uint8Array> {
  checkByteOrder();
  const header = Buffer.alloc(HEADER_BYTES, MAGIC, 'hex');
  header.writeUInt32LE(version, 8);
  header.writeUInt32LE(KINDS.indexOf(kind) + 1, 12);
  let checksum = crc32(header);
  yield header;
  for await (const block of blocks) {
    const length = Buffer.alloc(12);
    length.writeBigUInt64LE(BigInt(block.byteLength));
    checksum = crc32(length.subarray(0, 8), checksum);
    length.writeUInt32LE(checksum, 8);
    yield length;
    for (const slice of slicesOf(block)) {
      checksum = crc32(slice, checksum);
      yield slice;
    }
    yield new Uint8Array(Uint32Array.of(checksum).buffer);
  }
}

/** Whether a file's first bytes are those of a saved result. */
export function hasMagic(head: Uint8Array): boolean {
  return Buffer.from(head.subarray(0, MAGIC_BYTES)).toString('hex') === MAGIC;
}

function neverFall(offsets: Uint32Array, first: number, end: number): boolean {
  for (let i = first; i < end; i++) if (offsets[i] > offsets[i + 1]) return false;
  return true;
}

/** Reads the blocks of a file in order. Nothing is allocated or returned that a checksum has not vouched for. */
export class BlockReader {
  kind: SavedKind = 'Relation';
  version = NEWEST_VERSION;
  size = 0;
  private position = 0;
  private checksum = 0;

  private constructor(
    readonly file: string,
    private readonly handle: FileHandle,
    private readonly progress: Progress,
  ) {}

  /** Opens a file and reads its header. The caller must `close` it. */
  static async open(file: string, progress = noProgress): Promise<BlockReader> {
    checkByteOrder();
    // Opening a pipe would block a thread until somebody wrote to it.
    if (!(await stat(file)).isFile()) throw fileError(file, undefined, 'a saved result must be a regular file');
    const reader = new BlockReader(file, await open(file, 'r'), progress);
    try {
      await reader.readHeader();
      return reader;
    } catch (error) {
      await reader.close();
      throw error;
    }
  }

  close(): Promise<void> {
    return this.handle.close();
  }

  /** The error for content that passes its checksum, but breaks the format. */
  invalid(cause: string): BitwalkError {
    return fileError(this.file, undefined, `the saved result is damaged: ${cause}`);
  }

  /** The error for a file of another kind than the one `wanted`. It names the function that opens this one. */
  wrongKind(wanted: string): BitwalkError {
    const cause = `this file holds a ${this.kind}, not a ${wanted}; open it with ${TRAITS[this.kind].loader}`;
    return fileError(this.file, undefined, cause);
  }

  /** The next block, which must have one of the `lengths`, counted in elements. */
  async block<T extends Payload>(Type: ArrayType<T>, ...lengths: number[]): Promise<T> {
    const bytes = Number((await this.verified(Buffer.alloc(8))).readBigUInt64LE());
    if (this.position + bytes > this.size) throw this.cutShort(this.position + bytes);
    const length = bytes / Type.BYTES_PER_ELEMENT;
    if (!lengths.includes(length)) throw this.invalid('a block has the wrong length');
    return this.verified(allocateLarge(Type, length, 'The saved result'));
  }

  /** The next block, which must be the `count + 1` offsets of `count` lists: they start at 0 and never fall. */
  async offsets(count: number): Promise<Uint32Array> {
    const offsets = await this.block(Uint32Array, count + 1);
    const fault = 'its offsets are out of order';
    await this.check(count, fault, (first, end) => neverFall(offsets, first, end));
    if (offsets[0] !== 0) throw this.invalid(fault);
    return offsets;
  }

  /** Asks of each stretch of `count` items whether it `holds`, and lets the event loop turn between them. */
  async check(count: number, fault: string, holds: (first: number, end: number) => boolean): Promise<void> {
    const pacer = new Pacer();
    for (let first = 0; first < count; first += ITEMS_A_STEP) {
      if (first > 0) await pacer.pause();
      if (!holds(first, Math.min(first + ITEMS_A_STEP, count))) throw this.invalid(fault);
    }
  }

  expectEnd(): void {
    if (this.position < this.size) throw this.invalid(`${this.size - this.position} more bytes follow its end`);
  }

  private async readHeader(): Promise<void> {
    this.size = (await this.handle.stat()).size;
    const header = await this.read(Buffer.alloc(Math.min(HEADER_BYTES, this.size)));
    this.checksum = crc32(header);
    if (!MAGIC.startsWith(header.toString('hex', 0, MAGIC_BYTES))) {
      const isPointer = header.toString('latin1') === 'version https://';
      const cause = isPointer
        ? 'this is a Git LFS pointer; fetch the data with "git lfs pull"'
        : 'this is not a saved bitwalk result (.bwk), or its first bytes are damaged; a graph in text needs readGraph';
      throw fileError(this.file, undefined, cause);
    }
    if (header.length < HEADER_BYTES) throw this.cutShort(HEADER_BYTES);
    const version = header.readUInt32LE(8);
    if (version > NEWEST_VERSION) {
      const cause = `the file has format version ${version}, which is newer than the version ${NEWEST_VERSION} that this release reads; upgrade bitwalk`;
      throw fileError(this.file, undefined, cause, 'BITWALK_UNSUPPORTED');
    }
    this.version = version;
    this.kind = KINDS[header.readUInt32LE(12) - 1];
    if (version < 1 || !this.kind) throw this.invalid('its version or its kind is unknown');
  }

  /** Fills an array, and holds it against the checksum that follows it. */
  private async verified<T extends Payload>(payload: T): Promise<T> {
    for (const slice of slicesOf(payload)) {
      this.checksum = crc32(await this.read(slice), this.checksum);
      this.progress(this.position / this.size);
    }
    if ((await this.read(Buffer.alloc(4))).readUInt32LE() === this.checksum) return payload;
    throw this.invalid(`the checksum at byte ${this.position - 4} does not match`);
  }

  private async read<Bytes extends Uint8Array>(into: Bytes): Promise<Bytes> {
    for (let at = 0; at < into.length;) {
      const { bytesRead } = await this.handle.read(into, at, into.length - at, this.position + at);
      if (bytesRead === 0) throw this.cutShort(this.position + into.length);
      at += bytesRead;
    }
    this.position += into.length;
    return into;
  }

  private cutShort(needed: number): BitwalkError {
    const cause = `the saved result is cut short (truncated): it has ${this.size} bytes, and needs at least ${needed}`;
    return fileError(this.file, undefined, cause);
  }
}
