import { checkGraphSize } from '../../../graph/core/adjacency.js';
import { Labels } from '../../../graph/labels/labels.js';
import { type BitwalkError, messageOf } from '../../../support/errors.js';
import { checkMemory } from '../../../support/memory.js';
import { describe, formatCount } from '../../../support/text.js';
import { bad, Fault } from '../../text/fault.js';
import { LineReader } from '../lines/line-reader.js';
import type { ReaderSetting } from '../reader.js';

/** The least that any question needs: a search has a queue of nodes, and where each was reached from. */
const SEARCH_BYTES_PER_NODE = 8;

/** A format whose header declares how many nodes and entries there are, and whose nodes are numbered from 1. */
export abstract class DeclaredSizeReader extends LineReader {
  entries = 0;
  /** -1 until the header has been read. */
  protected nodeCount = -1;
  protected hasUndirectedEdges = false;
  /** How many entries the header declares, and how many have been read. */
  private declared = 0;
  private found = 0;
  private declarationLine = 0;

  /** Names the line that gives the sizes. */
  protected abstract readonly sizeLine: string;
  protected abstract readonly formatName: string;

  constructor(setting: ReaderSetting) {
    super(setting, ' ');
  }

  finish(): void {
    if (this.nodeCount < 0) throw bad(`the file ends before ${this.sizeLine}`);
    this.sink.spend(this.nodeCount);
    this.sink.labels = Labels.ordinals(this.nodeCount);
    const direction = this.hasUndirectedEdges ? ': undirected edges go both ways' : '';
    this.sink.noteFormat(`Read as ${this.formatName}${direction}.`, !this.hasUndirectedEdges);
    if (this.found === this.declared || this.excusesCount?.(this.declared, this.found)) return;
    const counts = `the header declares ${this.declared} entries, but the file holds ${this.found}`;
    throw bad(counts + (this.found < this.declared ? '; is it cut short?' : ''), this.declarationLine);
  }

  /** Whether the header may declare another number of entries than the file holds. */
  protected excusesCount?(declared: number, found: number): boolean;

  /** Takes the sizes from the current record, and refuses at once those that cannot be held. */
  protected declare(nodeCount: number, entries: number, leastEdges = entries): void {
    const { bytesPerNode = SEARCH_BYTES_PER_NODE } = this.setting.options;
    try {
      // An edge takes 8 bytes while it waits to be sorted.
      checkGraphSize(nodeCount, leastEdges, 8 * leastEdges);
      // A few bytes can declare nodes that fit in memory, but about which nothing could then be asked.
      checkMemory(bytesPerNode * nodeCount, `Working with ${formatCount(nodeCount)} nodes`);
    } catch (error) {
      throw new Fault(`the header claims too much. ${messageOf(error)}`, this.line, (error as BitwalkError).code);
    }
    [this.nodeCount, this.declared, this.declarationLine] = [nodeCount, entries, this.records.line];
  }

  protected countEntry(): void {
    this.entries++;
    if (++this.found > this.declared)
      throw bad(`the header declares ${this.declared} entries, but the file holds more`);
  }

  /** The index of the node whose number is in a field. */
  protected nodeAt(field: number): number {
    const number = this.records.wholeNumber(field);
    if (number >= 1 && number <= this.nodeCount) return number - 1;
    const found = describe(this.records.text(field));
    throw bad(`expected a node number from 1 to ${formatCount(this.nodeCount)}, but found ${found}`);
  }
}
