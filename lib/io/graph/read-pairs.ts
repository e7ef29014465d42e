// Reads a file of questions: pairs of labels, which unlike edges keep their order and their repeats.
import { Labels } from '../../graph/labels/labels.js';
import { blocksOf, type Source } from '../source.js';
import { unpack } from '../text/unpack.js';
import { LineReader } from './lines/line-reader.js';
import { NumberList } from './number-list.js';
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
  private readonly labels: FieldLabels;
  private readonly firstLine: number;
  private readonly isEdgeList: boolean;

  constructor(
    setting: ReaderSetting,
    private readonly sources: NumberList,
    private readonly targets: NumberList,
  ) {
    const stated = statedDelimiter(setting.head);
    const delimiter = stated ?? detectDelimiter(setting.head, undefined);
    super(setting, delimiter);
    this.labels = new FieldLabels(this.records, this.sink.builder);
    this.firstLine = stated ? 2 : 1;
    this.isEdgeList = delimiter === ' ';
  }

  get entries(): number {
    return this.sources.length;
  }

  finish(): void {}

  protected readRecords(): void {
    const { records, labels } = this;
    while (records.next()) {
      const { marking, filled, starts, ends } = records;
      const isComment = marking === 'comment' || (marking === 'perhaps' && (this.isEdgeList || filled < 2));
      if (isComment || records.line < this.firstLine) continue;
      if (records.flaw !== undefined) throw records.error(records.flaw);
      if (filled < 2 || starts[0] === ends[0] || starts[1] === ends[1]) throw this.unexpected('two nodes');
      labels.enqueue(0);
      labels.enqueue(1);
      if (labels.queued === BATCH_FIELDS) this.addQueuedPairs();
    }
    this.addQueuedPairs();
  }

  private addQueuedPairs(): void {
    const { queued } = this.labels;
    const nodes = this.labels.resolve();
    for (let field = 0; field < queued; field += 2) {
      this.sources.push(nodes[field]);
      this.targets.push(nodes[field + 1]);
    }
  }
}

/** The first two cells of every row of an edge list or CSV file, as written. A header is a row like any other. */
export async function readPairs(source: Source): Promise<LabelPairs> {
  const [sources, targets] = [new NumberList(), new NumberList()];
  const parser = new GraphParser(source.name, {}, undefined, (setting) => new PairReader(setting, sources, targets));
  for await (const chunk of unpack(blocksOf(source), source.name)) await parser.push(chunk);
  const { labels } = await parser.end();
  return { labels: Labels.fromData(labels), sources: sources.view(), targets: targets.view() };
}
