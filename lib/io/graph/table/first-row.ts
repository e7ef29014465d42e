// What was taken for a header, or for the first edge, has to be borne out by the whole table.
import { describe } from '../../../support/text.js';
import { ambiguous } from '../../text/fault.js';
import type { ReaderSetting } from '../reader.js';
import type { GraphSink } from '../sink.js';
import { isNumeric } from './cell-words.js';
import { headerOrEdge } from './header.js';
import type { TableLayout } from './layout.js';
import { listCells } from './sample.js';

export const IF_HEADER = 'if the first row is a header or a title, give header: true (--header)';
/** With fewer rows, a first edge may match the counts by chance. */
const FEWEST_COUNTED_ROWS = 10;

/** The rows that had both ends. */
export interface RowsRead {
  count: number;
  first: { line: number; cells: string[] };
  /** Whether a table with no header had rows of several widths. */
  isRagged: boolean;
}

/** Whether two labels are joined to each other and to nothing else, as a header's are when it is read as an edge. */
function standAlone(sink: GraphSink, labels: readonly string[], isUndirected: boolean): boolean {
  const { offsets, targets } = sink.toAdjacency();
  const nodes = labels.map((label) => sink.labels.find(label));
  const isOurs = (node: number): boolean => node === nodes[0] || node === nodes[1];
  const lists = nodes.map((node) => targets.subarray(offsets[node], offsets[node + 1]));
  const count = lists[0].length + lists[1].length;
  return (
    count === (isUndirected ? 2 : 1) &&
    lists.every((list) => list.every(isOurs)) &&
    targets.reduce((ours, node) => ours + Number(isOurs(node)), 0) === count
  );
}

/** Some edge lists open with their numbers of nodes and edges. */
function mayBeCounts({ plan }: TableLayout, { count, first, isRagged }: RowsRead, nodeCount: number): boolean {
  const { cells } = first;
  const [nodes, rows] = [Number(cells[0]), Number(cells.at(-1))];
  // Matrix Market that has lost its banner starts with the nodes twice.
  const fewest = isRagged || (cells.length === 3 && cells[0] === cells[1]) ? 2 : FEWEST_COUNTED_ROWS;
  if (plan.from + plan.to[0] !== 1 || rows < fewest || rows !== count - 1) return false;
  // In a file that is in order of its nodes, the second edge meets the first.
  const isInOrder = cells.length === 2 && !isRagged && plan.top.rows[1]?.cells.some((cell) => cells.includes(cell));
  return nodes >= nodeCount - 2 && nodes <= 2 * nodeCount && !isInOrder;
}

/**
 * Needs the labels as they were written, before any is split or dropped. `words` are the first three that are no numbers.
 * A doubt about the first edge is returned, since what the cells mean is to be asked first.
 */
export function checkFirstRow(
  { sink, options }: ReaderSetting,
  layout: TableLayout,
  rows: RowsRead,
  words: string[],
): Error | undefined {
  const { header, guess, plan } = layout;
  const { line, cells } = rows.first;
  const endsOf = (row: readonly string[]): string[] => [plan.from, plan.to[0]].map((column) => row[column] ?? '');
  if (header && guess) {
    const isNode = (name: string): boolean => sink.labels.find(name) >= 0;
    if ((guess === 'numbers' && words.length > 0) || endsOf(header.cells).some(isNode))
      throw headerOrEdge(header.line, header.cells);
  }
  if (header || options.header !== undefined) return undefined;
  const isUndirected = layout.isUndirected || options.undirected === true;
  // Above numbers, a row of two words would be the header. Further down it may be one that was sorted with the rows.
  if (words.length === 2 && rows.count > 2 && endsOf(cells).every(isNumeric) && standAlone(sink, words, isUndirected)) {
    const cause = `${listCells(words)} is the only row of words. If it is the header, move it to the top`;
    throw ambiguous(`${cause}; if it is an edge, give header: false (--no-header)`);
  }
  if (mayBeCounts(layout, rows, sink.labels.count)) {
    const remedy = 'skip it with header: true (--header), or keep it with header: false (--no-header)';
    throw ambiguous(
      `${describe(cells.join(' '))} could be an edge, or the numbers of nodes and edges; ${remedy}`,
      line,
    );
  }
  if (!guess || rows.count === 0 || !standAlone(sink, endsOf(cells), isUndirected)) return undefined;
  const { kind, top } = plan;
  const hasOwnKind = kind !== undefined && top.rows.filter((row) => row.cells[kind] === cells[kind]).length === 1;
  if (guess === 'edge' || hasOwnKind) return headerOrEdge(line, cells);
  sink.note(`The first row (${listCells(cells)}) is read as an edge; ${IF_HEADER}.`);
  return undefined;
}
