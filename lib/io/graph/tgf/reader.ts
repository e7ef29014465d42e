// The Trivial Graph Format: a line for each node, a line with `#`, and a line for each edge. A label may end any line.
// Maven appends a graph for each module, with ids of its own.
import { describe } from '../../../support/text.js';
import { bad } from '../../text/fault.js';
import { type Head } from '../head.js';
import { TextLineReader } from '../lines/text-line-reader.js';

const NO_EDGE = 'expected two of the nodes above "#", or another graph with ids of its own';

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
  // Another graph has a `#` too. In an edge list, some of what passes for labels would be nodes.
  const startsGraph = (): boolean =>
    rest.slice(other).some((line) => line.join() === '#') && !lines.slice(0, divide).some(([, to]) => ids.has(to));
  return ids.size === declarations.size && (other < 0 || (other > 0 && startsGraph()));
}

export class TgfReader extends TextLineReader {
  private isAtEdges = false;
  /** Where the graph that is being read starts: its line, and its first node. */
  private start = { line: 1, node: 0 };

  finish(): void {
    const { line, node } = this.start;
    if (!this.isAtEdges) throw bad(node > 0 ? NO_EDGE : 'TGF needs a line with "#" after its nodes', line);
    this.setting.sink.noteFormat('Read as TGF: directed.');
  }

  protected readLine(text: string): void {
    const { sink } = this.setting;
    const [first, second = ''] = wordsOf(text);
    if (!first) return;
    this.entries++;
    if (!this.isAtEdges && first === '#') return void (this.isAtEdges = true);
    const newNode = sink.builder.count;
    const from = sink.node(first);
    if (this.isAtEdges && from === newNode) [this.isAtEdges, this.start] = [false, { line: this.line, node: from }];
    const to = this.isAtEdges ? sink.node(second) : -1;
    if (to === newNode || from < this.start.node) throw bad(`${NO_EDGE}, but found ${describe(text)}`);
    if (this.isAtEdges) sink.edge(from, to, false);
    else sink.names?.name(from, text.trim().slice(first.length));
  }
}
