// The Trivial Graph Format: a line for each node, a line with `#`, and a line for each edge. A label may end any line.
// Maven appends a graph for each module, with ids of its own.
import { describe } from '../../../support/text.js';
import { bad, type Fault } from '../../text/fault.js';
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
  const rest = lines.slice(divide + 1);
  const other = rest.findIndex(([from, to]) => !ids.has(from) || !ids.has(to));
  const startsGraph =
    other > 0 && !ids.has(rest[other][0]) && rest.slice(other + 1).some((line) => line.join() === '#');
  return ids.size === declarations.size && (other < 0 || startsGraph);
}

export class TgfReader extends TextLineReader {
  /** While nodes are being declared: what is wrong if no `#` follows. */
  private unfinished: Fault | undefined = bad('TGF needs a line with "#" after its nodes');

  finish(): void {
    if (this.unfinished) throw this.unfinished;
    this.setting.sink.noteFormat('Read as TGF: directed.');
  }

  protected readLine(text: string): void {
    const { sink } = this.setting;
    const [first, second = ''] = wordsOf(text);
    if (!first) return;
    this.entries++;
    if (this.unfinished && first === '#') return (this.unfinished = undefined);
    const declared = sink.builder.count;
    const noEdge = (): Fault => bad(`expected two of the nodes above "#", but found ${describe(text)}`, this.line);
    const from = sink.node(first);
    if (from === declared) this.unfinished ??= noEdge();
    if (this.unfinished) return void sink.names?.name(from, text.trim().slice(first.length));
    const to = sink.node(second);
    if (to === declared) throw noEdge();
    sink.edge(from, to, false);
  }
}
