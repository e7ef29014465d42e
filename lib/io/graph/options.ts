import type { JobOptions } from '../../jobs/job.js';
import { checkBoolean, checkChoice, checkInteger, isPlainObject, outOfRange, wrongType } from '../../support/checks.js';
import { bad } from '../text/fault.js';

/**
 * A text format for graphs: an edge list, CSV (with any separator), Matrix Market, DIMACS, lists of neighbours,
 * Graphviz's DOT, JSON or JSON Lines, GraphML, GEXF, N-Triples or the Trivial Graph Format.
 */
export type GraphFormat =
  'edgelist' | 'csv' | 'mtx' | 'dimacs' | 'adjacency' | 'dot' | 'json' | 'graphml' | 'gexf' | 'ntriples' | 'tgf';

/** Where a graph comes from: a path, a `file:` URL, the bytes of a file, or a stream of them. */
export type GraphSource = string | URL | Uint8Array | AsyncIterable<Uint8Array | string>;

/** Options of `readGraph`. What is left out is told from the content. */
export interface ReadGraphOptions extends JobOptions {
  /** The format of the text. */
  format?: GraphFormat | undefined;
  /** Adds the reverse of every edge. A file that says it is undirected needs no option. */
  undirected?: boolean | undefined;
  /** Whether the first row of an edge list or CSV file holds column names. */
  header?: boolean | undefined;
  /** The column in which edges start: its name, or its position counted from 1. */
  from?: string | number | undefined;
  /** The column in which edges end, or several, as in a table with two parents. */
  to?: string | number | readonly (string | number)[] | undefined;
  /** The column, key or attribute of DOT that holds each edge's kind, if it is not called kind, relation or predicate. */
  kind?: string | number | undefined;
  /** Where in a JSON document the graph or the records are, such as `resolve.nodes` or `graphs.0`. */
  at?: string | undefined;
  /** Labels nodes by the names that the file gives them, and not by its ids. A shared name is an error. */
  names?: boolean | undefined;
  /** The ASCII character between fields. A space stands for any run of spaces and tabs. */
  delimiter?: string | undefined;
  /** The encoding of a file that is not UTF-8 and has no byte-order mark, such as `shift_jis` or `windows-1251`. */
  encoding?: string | undefined;
  /**
   * Reads only the rows of a table that have one of these values in each of these columns, as in `{ active: 1 }`.
   * A column is a name, or a position counted from 1.
   */
  where?: Readonly<Record<string, string | number | boolean | readonly (string | number | boolean)[]>> | undefined;
  /** The cells of a table that mean "none", such as `NULL` or `\N`. An empty cell always does. */
  nulls?: string | readonly string[] | undefined;
  /** The text between several nodes in one cell of a table. */
  split?: string | undefined;
  /** Gets a sentence for each choice that was made: the format, the columns and their direction, rows left out. */
  onNote?: ((note: string) => void) | undefined;
}

/** @internal The options that say how to read the text. */
export type ParseOptions = Omit<ReadGraphOptions, keyof JobOptions | 'onNote' | 'nulls'> & {
  nulls?: readonly string[] | undefined;
  /** The memory that the caller will go on to need for each node, if that is more than a search needs. */
  bytesPerNode?: number;
};

/** @internal */
export const GRAPH_FORMATS = 'edgelist csv mtx dimacs adjacency dot json graphml gexf ntriples tgf'.split(
  ' ',
) as GraphFormat[];
/** @internal The options that not every format can heed. */
export const TABLE_OPTIONS = [
  'header',
  'delimiter',
  'from',
  'to',
  'kind',
  'where',
  'nulls',
  'split',
  'at',
  'names',
] as const;
/** @internal */
export const PARSE_OPTIONS = ['format', 'undirected', 'encoding', ...TABLE_OPTIONS] as const;

function checkColumn(name: string, column: unknown): string | number {
  if (typeof column === 'number') return checkInteger(`${name}, a position counted from 1,`, column, 1);
  if (typeof column === 'string') return column;
  throw wrongType(name, 'a column name or number', column);
}

function checkText(name: string, text: unknown, pattern = /[^]/, expected = 'a text that is not empty'): string {
  if (typeof text === 'string' && pattern.test(text)) return text;
  throw outOfRange(name, expected, text);
}

/** One value or several, as a list of texts. */
function checkTexts(name: string, given: unknown): string[] {
  return [given].flat().map((value) => {
    if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean') return String(value);
    throw wrongType(name, 'a string or a number, or an array of them', value);
  });
}

/** For each option, what checks a value that was given, and returns a copy. */
const CHECKS: { [Name in (typeof PARSE_OPTIONS)[number]]: (name: string, given: unknown) => ParseOptions[Name] } = {
  format: (name, format) => checkChoice(name, format, GRAPH_FORMATS),
  undirected: checkBoolean,
  header: checkBoolean,
  names: (name, names) => checkBoolean(name, names) || undefined,
  from: checkColumn,
  kind: checkColumn,
  split: checkText,
  at: checkText,
  nulls: checkTexts,
  delimiter: (name, mark) =>
    checkText(name, mark, /^[\t !#-~]$/, 'a tab or one printable ASCII character other than a quote'),
  to(name, to) {
    if ([to].flat().length === 0) throw outOfRange(name, 'a column, or an array of one or more', to);
    return [to].flat().map((column) => checkColumn(name, column));
  },
  where(name, where) {
    if (!isPlainObject(where)) throw wrongType(name, 'an object such as { active: 1 }', where);
    const tests = Object.keys(where).map((key) => [key, checkTexts('Each value of where', where[key])] as const);
    return tests.length > 0 ? Object.fromEntries(tests) : undefined;
  },
  encoding(name, encoding) {
    if (typeof encoding !== 'string') throw wrongType(name, 'a string', encoding);
    try {
      return new TextDecoder(encoding).encoding;
    } catch {
      throw outOfRange(name, 'a name that TextDecoder knows, such as windows-1252 or shift_jis', encoding);
    }
  },
};

/** @internal A checked copy of the options. */
export function checkParseOptions(options: ReadGraphOptions): ParseOptions {
  const given = PARSE_OPTIONS.filter((name) => options[name] !== undefined);
  return Object.fromEntries(given.map((name) => [name, CHECKS[name](name, options[name])]));
}

/** @internal The columns that the options give by name. Digits are a position, unless the header has such a name. */
export function namesAsked({ from, to, kind, where }: ParseOptions): string[] {
  if ((from ?? to ?? kind ?? where) === undefined) return [];
  const asked = [from, kind, ...Object.keys(where ?? {})].concat(to);
  return asked.filter((column): column is string => typeof column === 'string' && !/^\d+$/.test(column));
}

/** @internal Refuses the options that a format does not heed, since ignoring them would give another graph than was meant. */
export function refuseOptions(options: ParseOptions, heeded: readonly string[], formatName: string): void {
  const given = TABLE_OPTIONS.find((name) => options[name] !== undefined && !heeded.includes(name));
  if (given) throw bad(`the ${given} option does not apply to this file, which is ${formatName}`);
}
