import { endOfWholeLines } from '../../text/characters.js';
import type { FormatReader, ReaderSetting } from '../reader.js';

const LINE_BREAK = /\r\n?|\n/;

/** The reader of a format whose lines are taken apart as strings. That is slower than `LineReader`, and freer. */
export abstract class TextLineReader implements FormatReader {
  line = 1;
  entries = 0;

  constructor(protected readonly setting: ReaderSetting) {}

  read(bytes: Buffer, last: boolean): number {
    const end = endOfWholeLines(bytes, last);
    for (const text of bytes.toString('utf8', 0, end).split(LINE_BREAK).slice(0, -1)) {
      this.readLine(text);
      this.line++;
    }
    return end;
  }

  abstract finish(): void;

  protected abstract readLine(text: string): void;
}
