// The start of a file, from which its format and layout are told.

/** A head has this many lines that are not comments, unless the file ends first. */
export const FEWEST_LINES = 24;
/** A head has this many bytes or more, unless the file ends first. That is a thousand rows of a wide table. */
export const HEAD_BYTES = 128 * 1024;
const OPENING_BYTES = 4096;
/** Blanks, or a comment in the style of any of the formats. */
const COMMENT = /[ \t\r\n]+|([#%]|\/\/)[^\r\n]*|\/\*[^]*?\*\/|<!--[^]*?-->/y;

export class Head {
  /** The bytes, with each as one character. */
  readonly text: string;
  /** The first of those that are not blank, and the same behind any comments. */
  readonly top: string;
  readonly opening: string;
  /** Where `opening` starts. */
  private readonly start: number = 0;

  /** The `bytes` are UTF-8, whatever the file's encoding. They are `whole` if the file ends there. */
  constructor(
    readonly bytes: Buffer,
    readonly whole: boolean,
  ) {
    this.text = bytes.toString('latin1');
    for (COMMENT.lastIndex = 0; COMMENT.test(this.text);) this.start = COMMENT.lastIndex;
    this.top = this.text.slice(0, OPENING_BYTES).trimStart();
    this.opening = this.text.slice(this.start, this.start + OPENING_BYTES);
  }

  /** Overwrites the comments at the top, in the very bytes that the reader will get. The lines keep their numbers. */
  blankComments(): void {
    this.bytes.write(this.text.slice(0, this.start).replace(/[^\r\n]/g, ' '), 'latin1');
  }

  /** Whether a line passes a test, among the comments at the top (those of DIMACS too) and the line after them. */
  opensWith(line: RegExp): boolean {
    const lines = /\S[^\r\n]*/g;
    for (let text; (text = lines.exec(this.text)?.[0]);) {
      if (line.test(text)) return true;
      if (!/^[#%c]/i.test(text)) break;
    }
    return false;
  }

  /** Whether it reaches far enough past those comments. */
  get showsEnough(): boolean {
    const row = /^[ \t]*[^#%c\s]/gim;
    for (let rows = 0; rows <= FEWEST_LINES; rows++) if (!row.test(this.text)) return false;
    return true;
  }

  /** At most so many of the first lines. One that the head cuts short is left out. */
  lines(most: number): string[] {
    const end = Math.min(this.bytes.length, HEAD_BYTES);
    const lines = this.bytes.toString('utf8', 0, end).split(/\r\n?|\n/, most + 1);
    return lines.length > most || end < this.bytes.length || !this.whole ? lines.slice(0, -1) : lines;
  }
}
