// Reads a file of questions: pairs of labels, which unlike edges keep their order and their repeats.
import { IndexList } from '../../graph/core/index-list.js';
import { Labels } from '../../graph/labels/labels.js';
import { blocksOf, type Source } from '../source.js';
import { SPACE } from '../text/characters.js';
import { unpack } from '../text/unpack.js';
import { bad } from '../text/fault.js';
import { LineReader } from './lines/line-reader.js';
import { GraphParser } from './parser.js';
import type { ReaderSetting } from './reader.js';
import { detectDelimiter, statedDelimiter } from './table/delimiter.js';
import { BATCH_FIELDS, FieldLabels } from './table/field-labels.js';

/** Pair i is `labels.at(sources[i])` and `labels.at(targets[i])`. */
export interface LabelPairs {
  labels: Labels;
  sources: Uint32Array;
  targets: Uint32Array;
}

class PairReader extends LineReader {
  entries = 0;
  private readonly labels = new FieldLabels(this.records, this.sink.builder);
  private readonly firstLine = statedDelimiter(this.setting.head) ? 2 : 1;

  constructor(
    setting: ReaderSetting,
    private readonly ends: IndexList[],
  ) {
    super(setting, statedDelimiter(setting.head) ?? detectDelimiter(setting.head, undefined));
  }

  finish(): void {}

  protected readRecords(): void {
    const { records, labels } = this;
    while (records.next()) {
      const { marking, filled, starts, ends } = records;
      const isComment = marking === 'comment' || (marking === 'perhaps' && (records.delimiter === SPACE || filled < 2));
      if (isComment || records.line < this.firstLine) continue;
      if (records.flaw !== undefined) throw bad(records.flaw);
      if (filled < 2 || starts[0] === ends[0] || starts[1] === ends[1]) throw this.unexpected('two nodes');
      labels.enqueue(0);
      labels.enqueue(1);
      this.entries++;
      if (labels.queued === BATCH_FIELDS) this.addQueuedPairs();
    }
    this.addQueuedPairs();
  }

  private addQueuedPairs(): void {
    const { queued } = this.labels;
    const nodes = this.labels.resolve();
    for (let field = 0; field < queued; field++) this.ends[field & 1].push(nodes[field]);
  }
}

/** The first two cells of every row of an edge list or CSV file, as written. A header is a row like any other. */
export async function readPairs(source: Source): Promise<LabelPairs> {
  const ends = [0, 1].map(() => new IndexList('Reading the pairs'));
  const parser = new GraphParser(source.name, {}, undefined, (setting) => new PairReader(setting, ends));
  for await (const chunk of unpack(blocksOf(source), source.name)) await parser.push(chunk);
  const { labels } = await parser.end();
  return { labels: Labels.fromData(labels), sources: ends[0].view(), targets: ends[1].view() };
}
