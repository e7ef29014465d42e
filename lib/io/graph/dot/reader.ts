// Graphviz's DOT language. Of the attributes, only a node's label and an edge's kind matter: the rest say how to draw.
import { checkMemory, maxBytes } from '../../../support/memory.js';
import { counted, describe, formatCount } from '../../../support/text.js';
import { bad, pastLimit } from '../../text/fault.js';
import { NodeTexts } from '../node-texts.js';
import { type FormatReader, MAX_NESTING, type ReaderSetting, TOO_DEEP } from '../reader.js';
import { describeDirection, NO_KIND } from '../sink.js';
import { namesKind } from '../table/column-names.js';
import { type End, isEmpty, type Subgraph, Subgraphs } from './subgraphs.js';
import { DotTokenizer, type Token } from './tokens.js';

/** Named subgraphs, and the ends of one statement, live on the heap. */
const MOST_ON_HEAP = 1_000_000;
/** What one of them takes there at most. */
const HEAP_BYTES = 256;
/** Tools number the nodes of each graph anew, so the labels of the first few show whether two graphs mean the same. */
const COMPARED_LABELS = 16;
const NUMBERED_ID = /^(n|node)?\d+$/i;
const ENTITIES: Record<string, string> = { lt: '<', gt: '>', quot: '"', amp: '&' };

/** The lines that Graphviz shows for a label. */
function shownText(label: string, isHtml: boolean): string {
  if (!isHtml) return label.replace(/\\[nlr\\]/g, (mark) => (mark === '\\\\' ? '\\' : '\n'));
  const text = label.replace(/<[^<>]*>/g, (tag) => (/^<(br|td)\b/i.test(tag) ? '\n' : ''));
  return text.replace(/&(lt|gt|quot|amp);/g, (_, name: string) => ENTITIES[name]);
}

/**
 * A rule of the grammar. It takes a token with `next() ?? (yield)`: where a piece of text ends, it waits to be given the
 * first token of the next. It has a nested body read by yielding that rule, which unlike `yield*` costs the same at any depth.
 */
type Rule = Generator<Rule | undefined, void, Token>;

export class DotReader implements FormatReader {
  entries = 0;
  private readonly tokens = new DotTokenizer();
  private readonly outerRules: Rule[] = [];
  private rule = this.file();
  private isDirected = true;
  private graphs = 0;
  private undirectedGraphs = 0;
  private isBetweenGraphs = false;
  /** How much of the heap the open statements take, counted in arrows. */
  private held = 0;
  private readonly maxBytes = maxBytes();
  /** The nodes below this were declared by earlier graphs. */
  private earlierNodes = 0;
  private hasLabels = false;
  private labels: NodeTexts | undefined;

  constructor(private readonly setting: ReaderSetting) {
    this.rule.next();
  }

  get line(): number {
    return this.tokens.line;
  }

  read(bytes: Buffer, last: boolean): number {
    const { tokens, outerRules } = this;
    tokens.load(bytes, last);
    for (let token; (token = tokens.next());) {
      const { done, value: inner } = this.rule.next(token);
      if (inner && outerRules.push(this.rule) > MAX_NESTING + 1) throw pastLimit(TOO_DEEP);
      if (inner) (this.rule = inner).next();
      else if (done) this.rule = outerRules.pop() as Rule;
    }
    return tokens.position;
  }

  explainTooLong(_: Buffer, limit: string): string {
    return `a name, string or comment is longer than ${limit}; is a quote not closed?`;
  }

  finish(): void {
    const { sink, options } = this.setting;
    const { graphs, undirectedGraphs } = this;
    if (!this.isBetweenGraphs) throw bad('the file ends before the "}" that closes the graph; is it cut short?');
    if (options.kind !== undefined && sink.kinds.length === 0)
      throw bad('no edge has the attribute that the kind option names');
    const direction =
      undirectedGraphs % graphs ? 'undirected edges go both ways' : describeDirection(0, undirectedGraphs);
    sink.noteFormat(`Read as DOT: ${graphs > 1 ? `${counted(graphs, 'graph')} as one, ` : ''}${direction}.`);
    if (this.hasLabels && !sink.names)
      sink.note('Nodes go by their ids. With the names option (--names), they go by their labels.');
    const { splitName } = this.tokens;
    if (splitName) {
      const where = `On line ${splitName.line}, a name starts with the number ${describe(splitName.text)}`;
      sink.note(`${where}. As in Graphviz, that is two names, unless it is put in quotes.`);
    }
  }

  private expect(isFound: boolean, what: string): void {
    if (!isFound) throw bad(`expected ${what}, but found ${describe(this.tokens.text)}`);
  }

  private *file(): Rule {
    for (let token = yield; ;) {
      while (token === ';' && this.graphs > 0) token = yield;
      this.isBetweenGraphs = false;
      if (token === 'strict') token = yield;
      const what =
        this.graphs > 0 ? 'nothing, or another graph, after the "}" that closes the graph' : '"digraph" or "graph"';
      this.expect(token === 'digraph' || token === 'graph', what);
      this.isDirected = token === 'digraph';
      if ((token = yield) === 'word') token = yield;
      this.expect(token === '{', '"{"');
      this.graphs++;
      if (!this.isDirected) this.undirectedGraphs++;
      this.earlierNodes = this.setting.sink.builder.count;
      token = yield this.body(new Subgraphs(this.setting.sink), undefined, NO_KIND);
    }
  }

  /** The statements of a graph or a subgraph, and its "}". `defaultKind` is the one that `edge [...]` has set. */
  private *body(subgraphs: Subgraphs, subgraph: Subgraph | undefined, defaultKind: number): Rule {
    const [{ sink, options }, { tokens }] = [this.setting, this];
    const next = (): Token | undefined => tokens.next();
    const mention = (name: string): number => {
      this.entries++;
      return subgraph ? subgraphs.mention(sink.node(name)) : sink.node(name);
    };
    /** The sources and targets of a statement's arrows. Its attributes come last, and may give them a kind. */
    const arrows: ArrayLike<number>[] = [];
    statements: for (let token = yield; token !== '}';) {
      if (token === ';') {
        token = next() ?? (yield);
        continue;
      }
      const heldBefore = this.held;
      const opening: Token = token;
      const id = tokens.text;
      let tail: End | undefined;
      let end: End | undefined;
      const setsDefaults = token === 'graph' || token === 'node' || token === 'edge';
      if (setsDefaults)
        this.expect((token = next() ?? (yield)) === '[', '"["; as the name of a node, this keyword needs quotes');
      while (!setsDefaults) {
        if (token === 'word') {
          const name = tokens.text;
          if ((token = next() ?? (yield)) === '=' && !tail) {
            this.expect((next() ?? (yield)) === 'word', 'a value');
            token = next() ?? (yield);
            continue statements;
          }
          for (end = [mention(name)]; token === ':' || token === ','; token = next() ?? (yield)) {
            this.expect((next() ?? (yield)) === 'word', token === ':' ? 'the name of a port' : 'a node');
            if (token === ':') continue;
            end.push(mention(tokens.text));
            this.hold(1);
          }
        } else {
          const name: string | undefined =
            token === 'subgraph' && (token = next() ?? (yield)) === 'word' ? tokens.text : undefined;
          if (name !== undefined) token = next() ?? (yield);
          this.expect(token === '{', tail ? 'a node or a subgraph' : 'a node, a subgraph or "}"');
          end = subgraphs.open(subgraph, name);
          this.checkCount(subgraphs.namedCount, 'subgraphs with names');
          token = yield this.body(subgraphs, end, defaultKind);
        }
        if (tail && !isEmpty(tail) && !isEmpty(end)) {
          arrows.push(subgraphs.nodesOf(tail), subgraphs.nodesOf(end));
          this.hold(1 + Math.floor((4 * arrows[arrows.length - 1].length) / HEAP_BYTES));
        }
        if (token !== '->' && token !== '--') break;
        if ((token === '->') !== this.isDirected) {
          const how = this.isDirected
            ? 'digraph are written "->"'
            : 'graph are written "--"; for "->", call it a digraph';
          throw bad(`the edges of a ${how}`);
        }
        tail = end;
        token = next() ?? (yield);
      }
      let kind = defaultKind;
      for (; token === '['; token = next() ?? (yield)) {
        for (let key = ''; (token = next() ?? (yield)) !== ']'; key = tokens.text) {
          this.expect(token === 'word' || token === '=' || token === ',' || token === ';', 'an attribute or "]"');
          if (token !== '=') continue;
          this.expect((next() ?? (yield)) === 'word', 'a value');
          if (tail || opening === 'edge') {
            if (options.kind === undefined ? namesKind(key) : key === options.kind) kind = sink.kind(tokens.text);
          } else if (key === 'label' && Array.isArray(end) && tokens.text !== '\\N') this.setLabel(end, id);
        }
      }
      if (opening === 'edge') defaultKind = kind;
      for (let i = 0; i < arrows.length; i += 2) sink.connect(arrows[i], arrows[i + 1], !this.isDirected, kind);
      while (arrows.length > 0) arrows.pop();
      this.held = heldBefore;
    }
    if (subgraph) subgraphs.close(subgraph);
    else this.isBetweenGraphs = true;
  }

  private setLabel(nodes: number[], id: string): void {
    const { text, isHtml } = this.tokens;
    const { names } = this.setting.sink;
    this.hasLabels = true;
    for (const node of nodes) {
      if (!names && (node >= COMPARED_LABELS || !NUMBERED_ID.test(id))) continue;
      if ((this.labels ??= names ?? new NodeTexts()).name(node, shownText(text, isHtml)) && node < this.earlierNodes)
        throw bad(`an earlier graph gives this id another name than ${describe(text)}; keep one graph in a file`);
    }
  }

  /** Counts what a statement holds until it ends. Statements may be open in many subgraphs at once. */
  private hold(count: number): void {
    this.checkCount((this.held += count), 'nodes and arrows in one statement');
  }

  private checkCount(count: number, what: string): void {
    if (count > MOST_ON_HEAP)
      throw pastLimit(`there are more than ${formatCount(MOST_ON_HEAP)} ${what}, which is the limit`);
    if (HEAP_BYTES * count > this.maxBytes) checkMemory(HEAP_BYTES * count, `Holding ${formatCount(count)} ${what}`);
  }
}
