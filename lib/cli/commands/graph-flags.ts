// The flags of every command that reads a graph.
import { type Command, InvalidArgumentError, Option } from 'commander';
import { GRAPH_FORMATS, type ParseOptions } from '../../io/graph/options.js';
import { messageOf } from '../../support/errors.js';
import { parseBytes } from '../../support/memory.js';
import { setMemoryFlag } from '../exit.js';

export interface GraphFlags extends ParseOptions {
  reflexive?: boolean;
  json?: boolean;
  maxBytes?: number;
}

export const FILE =
  'an edge list, a table, triples, DOT, JSON, a lockfile, a bill of materials, GraphML, GEXF, TGF, Matrix Market or DIMACS, gzipped or not; or a saved .bwk graph; - is standard input';
const DELIMITER_NAMES = new Map([
  ['tab', '\t'],
  ['\\t', '\t'],
  ['space', ' '],
]);

function parseSize(text: string): number {
  try {
    return parseBytes('It', text);
  } catch (error) {
    throw new InvalidArgumentError(messageOf(error));
  }
}

const characterOf = (text: string): string => DELIMITER_NAMES.get(text) ?? text;
const append = (text: string, texts: string[] = []): string[] => [...texts, text];

/** Adds one `--where` to those before it. Several values for one column mean any of them. */
function addTest(text: string, tests: Record<string, string[]> = {}): Record<string, string[]> {
  const equals = text.indexOf('=');
  if (equals < 1) throw new InvalidArgumentError('It must be COLUMN=VALUE, such as active=1.');
  const column = text.slice(0, equals);
  const before = Object.hasOwn(tests, column) ? tests[column] : [];
  return { ...tests, [column]: [...before, text.slice(equals + 1)] };
}

/** The flag is given once for each text, and fills the option `nulls`. */
class NullFlag extends Option {
  override attributeName(): string {
    return 'nulls';
  }
}

export function withGraphFlags(command: Command, { reflexive = true } = {}): Command {
  if (reflexive) command.option('--reflexive', 'let every node reach itself');
  return command
    .hook('preAction', () => setMemoryFlag('--max-bytes'))
    .option('--json', 'print the result as one line of JSON')
    .option('--max-bytes <size>', 'the memory limit, such as 500MB (default: half of the memory)', parseSize)
    .optionsGroup('Reading the graph (all told from the content if left out):')
    .option('--undirected', 'add the reverse of every edge')
    .addOption(new Option('--format <format>', 'the format of the file').choices(GRAPH_FORMATS))
    .option('--header', 'the first row holds column names')
    .option('--no-header', 'the first row is an edge')
    .option('--from <column>', 'where edges start: a column name, or a position from 1')
    .option('--to <column>', 'where edges end; may be repeated', append)
    .option('--kind <column>', 'what holds the kind of each edge, if it is not called kind, relation or predicate')
    .option('--at <path>', 'where in a JSON document the graph or the records are, such as resolve.nodes')
    .option('--names', 'label nodes by the names that the file gives them, and not by its ids')
    .option('--delimiter <character>', 'what separates fields; also "tab" or "space"', characterOf)
    .option('--where <column=value>', 'read only the rows that have this value; may be repeated', addTest)
    .addOption(
      new NullFlag('--null <text>', 'a cell that means "none", such as NULL; may be repeated').argParser(append),
    )
    .option('--split <text>', 'what separates several nodes in one cell', characterOf)
    .option('--encoding <name>', 'the encoding of text that is not UTF-8, such as windows-1252');
}
