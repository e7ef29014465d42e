// The Trivial Graph Format: a line for each node, a line with `#`, and a line for each edge. A label may end any line.
import { describe } from '../../../support/text.js';
import { bad } from '../../text/fault.js';
import { type Head } from '../head.js';
import { TextLineReader } from '../lines/text-line-reader.js';

const wordsOf = (text: string): string[] => text.match(/\S+/g) ?? [];

/** A lone `#` may be a comment too, so the lines above must give each node one label, and those below use no other. */
export function isTgf(head: Head): boolean {
  if (!head.text.includes('#') || !/^[^#]*[\r\n] *#\s/.test(head.text)) return false;
  const lines = head
    .lines(head.bytes.length)
    .map(wordsOf)
    .filter(({ length }) => length > 0);
  const divide = lines.findIndex(([first]) => first.startsWith('#'));
  if (divide < 1 || lines[divide].join() !== '#' || divide === lines.length - 1) return false;
  const ids = new Set(lines.slice(0, divide).map(([id]) => id));
  const declarations = new Set(lines.slice(0, divide).map(String));
  return ids.size === declarations.size && lines.slice(divide + 1).every(([from, to]) => ids.has(from) && ids.has(to));
}

export class TgfReader extends TextLineReader {
  /** How many nodes are declared, once the `#` has come. */
  private declared: number | undefined;

  finish(): void {
    if (this.declared === undefined) throw bad('TGF needs a line with "#" after its nodes');
    this.setting.sink.noteFormat('Read as TGF: directed.');
  }

  protected readLine(text: string): void {
    const [{ sink }, { declared }] = [this.setting, this];
    const [first, second] = wordsOf(text);
    if (!first) return;
    this.entries++;
    if (declared === undefined && first === '#') this.declared = sink.builder.count;
    else if (declared === undefined) {
      const node = sink.node(first);
      sink.names?.name(node, text.trim().slice(first.length));
    } else {
      const [from, to] = [sink.node(first), sink.node(second ?? '')];
      if (Math.max(from, to) >= declared) throw bad(`expected two of the nodes above "#", but found ${describe(text)}`);
      sink.edge(from, to, false);
    }
  }
}
