import { describe } from '../../../support/text.js';
import { countLineBreaks } from '../../text/characters.js';
import { bad, Fault } from '../../text/fault.js';
import type { FormatReader, ReaderSetting } from '../reader.js';
import type { GraphSink } from '../sink.js';
import { Records } from './records.js';

/** The reader of a format that is made of lines of fields. */
export abstract class LineReader implements FormatReader {
  abstract readonly entries: number;
  protected readonly records: Records;
  protected readonly sink: GraphSink;

  /** A `delimiter` of one space stands for any run of spaces and tabs. */
  constructor(
    protected readonly setting: ReaderSetting,
    delimiter: string,
  ) {
    this.records = new Records(delimiter.charCodeAt(0));
    this.sink = setting.sink;
  }

  get line(): number {
    return this.records.line;
  }

  read(bytes: Buffer, last: boolean): number {
    this.records.load(bytes, last);
    this.readRecords();
    this.records.line = this.records.nextLine;
    return this.records.position;
  }

  explainTooLong(bytes: Buffer, limit: string): string | undefined {
    return countLineBreaks(bytes) > 1
      ? `a quote is opened and not closed within ${limit}; close it, or remove it`
      : undefined;
  }

  abstract finish(): void;

  /** Reads all the whole records that are loaded. */
  protected abstract readRecords(): void;

  /** An error that sets the current record beside what should have been there. */
  protected unexpected(expected: string): Fault {
    return bad(`expected ${expected}, but found ${describe(this.records.texts(8).join(' '))}`);
  }
}
