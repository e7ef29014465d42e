import { checkGraphSize } from '../../../graph/core/adjacency.js';
import { Labels } from '../../../graph/labels/labels.js';
import { type BitwalkError, messageOf } from '../../../support/errors.js';
import { checkMemory } from '../../../support/memory.js';
import { describe, formatCount } from '../../../support/text.js';
import { fileError } from '../../../support/file-error.js';
import { type Head, linesOf } from '../head.js';
import { LineReader } from '../lines/line-reader.js';
import type { ReaderSetting } from '../reader.js';

/** The least that any question needs: a search has a queue of nodes, and where each was reached from. */
const SEARCH_BYTES_PER_NODE = 8;

/** A format whose header declares how many nodes and entries there are, and whose nodes are numbered from 1. */
export abstract class DeclaredSizeReader extends LineReader {
  /** -1 until the header has been read. */
  protected nodeCount = -1;
  protected hasUndirectedEdges = false;
  private declaredEntries = 0;
  private entriesRead = 0;
  private declarationLine = 0;
  private readonly bytesPerNode: number;

  /** Names the line that gives the sizes. */
  protected abstract readonly sizeLine: string;

  constructor(
    setting: ReaderSetting,
    private readonly formatName: string,
  ) {
    super(setting, ' ');
    this.bytesPerNode = setting.options.bytesPerNode ?? SEARCH_BYTES_PER_NODE;
  }

  get entries(): number {
    return this.entriesRead;
  }

  finish(): void {
    const { file } = this.records;
    if (this.nodeCount < 0) throw fileError(file, undefined, `the file ends before ${this.sizeLine}`);
    this.sink.spend(this.nodeCount);
    this.sink.labels = Labels.ordinals(this.nodeCount);
    const direction = this.hasUndirectedEdges ? ': undirected edges go both ways' : '';
    this.sink.noteFormat(`Read as ${this.formatName}${direction}.`, !this.hasUndirectedEdges);
    if (this.entriesRead === this.declaredEntries || this.excusesCount(this.declaredEntries, this.entriesRead)) return;
    const counts = `the header declares ${this.declaredEntries} entries, but the file holds ${this.entriesRead}`;
    throw fileError(
      file,
      this.declarationLine,
      counts + (this.entriesRead < this.declaredEntries ? '; is it cut short?' : ''),
    );
  }

  /** Whether the header may declare another number of entries than the file holds. */
  protected abstract excusesCount(declared: number, found: number): boolean;

  /** Takes the sizes from the current record, and refuses at once those that cannot be held. */
  protected declare(nodeCount: number, entries: number, leastEdges = entries): void {
    try {
      // An edge takes 8 bytes while it waits to be sorted.
      checkGraphSize(nodeCount, leastEdges, 8 * leastEdges);
      // A few bytes can declare nodes that fit in memory, but about which nothing could then be asked.
      checkMemory(this.bytesPerNode * nodeCount, `Working with ${formatCount(nodeCount)} nodes`);
    } catch (error) {
      const cause = `the header claims too much. ${messageOf(error)}`;
      throw this.records.error(cause, (error as BitwalkError).code);
    }
    [this.nodeCount, this.declaredEntries, this.declarationLine] = [nodeCount, entries, this.records.line];
  }

  protected countEntry(): void {
    if (++this.entriesRead <= this.declaredEntries) return;
    throw this.records.error(`the header declares ${this.declaredEntries} entries, but the file holds more`);
  }

  /** The index of the node whose number is in a field. */
  protected nodeAt(field: number): number {
    const number = this.records.wholeNumber(field);
    if (number >= 1 && number <= this.nodeCount) return number - 1;
    const found = describe(this.records.text(field));
    throw this.records.error(`expected a node number from 1 to ${formatCount(this.nodeCount)}, but found ${found}`);
  }
}

/** The first lines, as far as the first that is not a comment of either format. */
export function* linesToFirstData(head: Head): Generator<string, void> {
  for (const line of linesOf(head)) {
    yield line;
    if (!/^[#%c]/i.test(line)) return;
  }
}
