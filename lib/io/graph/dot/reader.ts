// Graphviz's DOT language. Of the attributes, only a node's label and an edge's kind matter: the rest say how to draw.
import { checkMemory, maxBytes } from '../../../support/memory.js';
import { counted, describe, formatCount } from '../../../support/text.js';
import { bad, pastLimit } from '../../text/fault.js';
import { type FormatReader, MAX_NESTING, type ReaderSetting, TOO_DEEP } from '../reader.js';
import { describeDirection, type GraphSink, NO_KIND } from '../sink.js';
import { namesKind } from '../table/column-names.js';
import { isEmpty, type Subgraph, Subgraphs } from './subgraphs.js';
import { DotTokenizer, type Token } from './tokens.js';

/** Named subgraphs, and the ends of one statement, live on the heap. */
const MOST_ON_HEAP = 1_000_000;
/** What one of them takes there at most. */
const HEAP_BYTES = 256;
const LONGEST_JOINED_STRING = 2 ** 23;

/** What has just been read, which decides what may come next. Each is described by what that is. */
const EXPECTED = {
  start: '"digraph" or "graph"',
  graphKeyword: 'the name of the graph, or "{"',
  graphName: '"{"',
  statement: 'a node, a subgraph or "}"',
  firstName: '',
  equals: 'a value',
  node: '',
  colon: 'the name of a port',
  comma: 'a node',
  arrow: 'a node or a subgraph',
  subgraphKeyword: 'the name of the subgraph, or "{"',
  subgraphName: '"{"',
  subgraph: '',
  defaultsKeyword: '"["; as the name of a node, this keyword needs quotes',
  attributes: 'an attribute or "]"',
  attributesEnd: '',
  attributeValue: 'a value',
  end: 'nothing, or another graph, after the "}" that closes the graph',
};
type State = keyof typeof EXPECTED;

/** One end of an edge: nodes with commas between them, or a subgraph. */
type End = number[] | Subgraph;

/** The graph, or a subgraph that is open. */
interface Scope {
  subgraph: Subgraph | undefined;
  /** The ends of the statement that is being read. Its attributes come last, and may give its edges a kind. */
  ends: ArrayLike<number>[];
  /** How much of the heap they take, counted in arrows. */
  held: number;
  /** The end before the last arrow. */
  tail: End | undefined;
  /** The kind of the statement's edges, and the one that `edge [...]` has set. */
  kind: number;
  defaultKind: number;
}

const isEmptyEnd = (end: End): boolean => !Array.isArray(end) && isEmpty(end);
const newScope = (subgraph: Subgraph | undefined, kind: number): Scope => ({
  subgraph,
  ends: [],
  held: 0,
  tail: undefined,
  kind,
  defaultKind: kind,
});

export class DotReader implements FormatReader {
  entries = 0;
  private readonly sink: GraphSink;
  private readonly tokenizer = new DotTokenizer((token, text) => this.joinStrings(token, text));
  private readonly isKindKey: (key: string) => boolean;
  private subgraphs: Subgraphs;
  private readonly outerScopes: Scope[] = [];
  private scope: Scope = newScope(undefined, NO_KIND);
  private state: State = 'start';
  private isDirected = true;
  private graphs = 0;
  private held = 0;
  private readonly maxBytes = maxBytes();
  private undirectedGraphs = 0;
  /** The nodes below this were declared by earlier graphs. */
  private earlierNodes = 0;
  /** What the attributes that are being read belong to. */
  private owner: Token = 'word';
  private hasLabels = false;
  /** The end that is being read. */
  private end: End = [];
  /** A name whose meaning the next token decides. */
  private name = '';
  /** A string that is held back, because `"a" + "b"` is one. */
  private heldString: string | undefined;
  private isJoining = false;

  constructor({ options, sink }: ReaderSetting) {
    this.isKindKey = options.kind === undefined ? namesKind : (key) => key === options.kind;
    this.subgraphs = new Subgraphs(sink);
    this.sink = sink;
  }

  get line(): number {
    return this.tokenizer.line;
  }

  read(bytes: Buffer, last: boolean): number {
    return this.tokenizer.read(bytes, last);
  }

  explainTooLong(_: Buffer, limit: string): string {
    return `a name, string or comment is longer than ${limit}; is a quote not closed?`;
  }

  finish(): void {
    if (this.heldString !== undefined) this.take('word', this.heldString);
    if (this.state !== 'end') throw bad('the file ends before the "}" that closes the graph; is it cut short?');
    const { sink, graphs, undirectedGraphs } = this;
    if (this.isKindKey !== namesKind && sink.kinds.length === 0)
      throw bad('no edge has the attribute that the kind option names');
    const direction =
      undirectedGraphs % graphs ? 'undirected edges go both ways' : describeDirection(0, undirectedGraphs);
    sink.noteFormat(`Read as DOT: ${graphs > 1 ? `${counted(graphs, 'graph')} as one, ` : ''}${direction}.`);
    if (this.hasLabels && !sink.names)
      sink.note('Nodes go by their ids. With the names option (--names), they go by their labels.');
    const { splitName } = this.tokenizer;
    if (splitName) {
      const where = `On line ${splitName.line}, a name starts with the number ${describe(splitName.text)}`;
      this.sink.note(`${where}. As in Graphviz, that is two names, unless it is put in quotes.`);
    }
  }

  /** Passes the tokens on, with each string, or sum of strings, as a word. */
  private joinStrings(token: Token, text: string): void {
    const { heldString, isJoining } = this;
    this.isJoining = token === '+' && heldString !== undefined && !isJoining;
    if (this.isJoining) return;
    if (isJoining && token !== 'string') throw bad(`expected a string after "+", but found ${describe(text)}`);
    if (heldString !== undefined && !isJoining) this.take('word', heldString);
    this.heldString = token === 'string' ? (isJoining ? heldString + text : text) : undefined;
    if (token !== 'string') this.take(token, text);
    else if (isJoining && (this.heldString?.length ?? 0) > LONGEST_JOINED_STRING) {
      throw pastLimit(`a string is longer than the limit of ${formatCount(LONGEST_JOINED_STRING)} characters`);
    }
  }

  private take(token: Token, text: string): void {
    const next = this.after(this.state, token, text);
    if (!next) throw bad(`expected ${EXPECTED[this.state] || EXPECTED.statement}, but found ${describe(text)}`);
    this.state = next;
  }

  /** The grammar: acts on a token and returns the next state, or `undefined` if the token cannot come here. */
  private after(state: State, token: Token, text: string): State | undefined {
    switch (state) {
      case 'start':
        if (token === 'strict') return 'start';
        this.isDirected = token === 'digraph';
        return token === 'digraph' || token === 'graph' ? 'graphKeyword' : undefined;
      case 'graphKeyword':
        return token === 'word' ? 'graphName' : this.after('graphName', token, text);
      case 'graphName':
        if (token === '{') this.openGraph();
        return token === '{' ? 'statement' : undefined;
      case 'statement':
        return this.startStatement(token, text);
      case 'firstName':
        if (token === '=') return 'equals';
        this.end = [this.mention(this.name)];
        return this.after('node', token, text);
      case 'equals':
        return token === 'word' ? 'statement' : undefined;
      case 'node':
        if (token === ':') return 'colon';
        return token === ',' ? 'comma' : this.finishEnd(token, text);
      case 'colon':
        return token === 'word' ? 'node' : undefined;
      case 'comma':
        if (token !== 'word') return undefined;
        (this.end as number[]).push(this.mention(text));
        this.hold(1);
        return 'node';
      case 'arrow':
        if (token !== 'word') return token === 'subgraph' ? 'subgraphKeyword' : this.openSubgraph(token, undefined);
        this.end = [this.mention(text)];
        return 'node';
      case 'subgraphKeyword':
        this.name = text;
        return token === 'word' ? 'subgraphName' : this.openSubgraph(token, undefined);
      case 'subgraphName':
        return this.openSubgraph(token, this.name);
      case 'subgraph':
        return this.finishEnd(token, text);
      case 'defaultsKeyword':
        return token === '[' ? 'attributes' : undefined;
      case 'attributes':
        if (token === ']') return 'attributesEnd';
        if (token === 'word') this.name = text;
        if (token === '=') return 'attributeValue';
        return token === 'word' || token === ',' || token === ';' ? 'attributes' : undefined;
      case 'attributeValue':
        this.setAttribute(this.name, text);
        return token === 'word' ? 'attributes' : undefined;
      case 'attributesEnd':
        return token === '[' ? 'attributes' : this.startStatement(token, text);
      case 'end':
        return token === ';' ? 'end' : this.after('start', token, text);
    }
  }

  private openGraph(): void {
    if (this.graphs++ > 0) [this.subgraphs, this.scope] = [new Subgraphs(this.sink), newScope(undefined, NO_KIND)];
    if (!this.isDirected) this.undirectedGraphs++;
    this.earlierNodes = this.sink.builder.count;
  }

  /** Adds the edges of the statement before, whose attributes are now known. */
  private startStatement(token: Token, text: string): State | undefined {
    const { scope } = this;
    const { ends } = scope;
    for (let i = 0; i < ends.length; i += 2) this.sink.connect(ends[i], ends[i + 1], !this.isDirected, scope.kind);
    while (ends.length > 0) ends.pop();
    this.held -= scope.held;
    scope.held = 0;
    scope.tail = undefined;
    scope.kind = scope.defaultKind;
    this.name = text;
    this.owner = token;
    if (token === 'word') return 'firstName';
    if (token === ';') return 'statement';
    if (token === '}') return this.closeScope();
    if (token === 'graph' || token === 'node' || token === 'edge') return 'defaultsKeyword';
    return token === 'subgraph' ? 'subgraphKeyword' : this.openSubgraph(token, undefined);
  }

  private setAttribute(key: string, value: string): void {
    const { scope, sink, end } = this;
    if (scope.tail || this.owner === 'edge') {
      if (this.isKindKey(key)) scope[scope.tail ? 'kind' : 'defaultKind'] = sink.kind(value);
    } else if (key === 'label' && this.owner === 'word' && Array.isArray(end) && value !== '\\N') {
      this.hasLabels = true;
      if (!sink.names) return;
      const name = value.replace(/\\[nlr\\]/g, (mark) => (mark === '\\\\' ? '\\' : '\n'));
      for (const node of end) {
        if (sink.names.name(node, name) && node < this.earlierNodes)
          throw bad(`an earlier graph gives this id another name than ${describe(value)}; keep one graph in a file`);
      }
    }
  }

  /** Takes the end that was just read. If an arrow came before it, its edges wait for the end of the statement. */
  private finishEnd(token: Token, text: string): State | undefined {
    const { scope, end } = this;
    if (scope.tail && !isEmptyEnd(scope.tail) && !isEmptyEnd(end)) {
      const [sources, targets] = [this.nodesOf(scope.tail), this.nodesOf(end)];
      scope.ends.push(sources, targets);
      this.hold(1 + Math.floor((4 * targets.length) / HEAP_BYTES));
    }
    if (token !== '->' && token !== '--') return this.after('attributesEnd', token, text);
    if ((token === '->') !== this.isDirected) {
      const remedy = this.isDirected
        ? 'digraph are written "->"'
        : 'graph are written "--"; for "->", call it a digraph';
      throw bad(`the edges of a ${remedy}`);
    }
    scope.tail = end;
    return 'arrow';
  }

  private nodesOf(end: End): ArrayLike<number> {
    return Array.isArray(end) ? end : this.subgraphs.nodesOf(end);
  }

  private mention(name: string): number {
    const node = this.sink.node(name);
    if (this.scope.subgraph) this.subgraphs.mention(node);
    this.entries++;
    return node;
  }

  private openSubgraph(token: Token, name: string | undefined): State | undefined {
    if (token !== '{') return undefined;
    if (this.outerScopes.push(this.scope) > MAX_NESTING) throw pastLimit(TOO_DEEP);
    this.scope = newScope(this.subgraphs.open(this.scope.subgraph, name), this.scope.defaultKind);
    this.checkCount(this.subgraphs.namedCount, 'subgraphs with names');
    return 'statement';
  }

  private closeScope(): State {
    const { subgraph } = this.scope;
    if (!subgraph) return 'end';
    this.subgraphs.close(subgraph);
    this.scope = this.outerScopes.pop() as Scope;
    this.end = subgraph;
    this.owner = '}';
    return 'subgraph';
  }

  /** Counts what a statement holds until it ends. Statements may be open in many subgraphs at once. */
  private hold(count: number): void {
    this.scope.held += count;
    this.checkCount((this.held += count), 'nodes and arrows in one statement');
  }

  private checkCount(count: number, what: string): void {
    if (count > MOST_ON_HEAP)
      throw pastLimit(`there are more than ${formatCount(MOST_ON_HEAP)} ${what}, which is the limit`);
    if (HEAP_BYTES * count > this.maxBytes) checkMemory(HEAP_BYTES * count, `Holding ${formatCount(count)} ${what}`);
  }
}
