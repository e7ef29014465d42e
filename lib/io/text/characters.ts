// The ASCII codes that the readers and writers look for.
export const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
export const SPACE = 0x20;
export const QUOTE = 0x22;
export const HASH = 0x23;
export const APOSTROPHE = 0x27;
export const OPEN_PARENTHESIS = 0x28;
export const POINT = 0x2e;
export const ZERO = 0x30;
export const NINE = 0x39;

/** LF, CRLF and CR each count once. */
export function countLineBreaks(bytes: Uint8Array): number {
  let count = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) count++;
  }
  return count;
}

/** The offset just past the last line break. Unless the text is the `last`, a CR at its very end may yet get its LF. */
export function endOfWholeLines(bytes: Uint8Array, last: boolean): number {
  let end = bytes.length - (!last && bytes.at(-1) === CR ? 1 : 0);
  while (end > 0 && bytes[end - 1] !== LF && bytes[end - 1] !== CR) end--;
  return end;
}

/** V8 copies a shorter slice of a string. A longer one would keep the whole string alive. */
const SLICED_LENGTH = 13;

/** Gives the text of any part of some UTF-8. Short ASCII is cut from one string, which is quicker than decoding it. */
export function slicerOf(bytes: Buffer, latin1 = bytes.toString('latin1')): (start: number, end: number) => string {
  return (start, end) => {
    let isShortAscii = end - start < SLICED_LENGTH;
    for (let at = start; at < end && isShortAscii; at++) isShortAscii = bytes[at] < 0x80;
    return isShortAscii ? latin1.slice(start, end) : bytes.toString('utf8', start, end);
  };
}
