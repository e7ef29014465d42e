// Everything that has to be known about an edge list or a CSV file before its rows are read.
import { counted, describe } from '../../../support/text.js';
import { ambiguous, bad } from '../../text/fault.js';
import type { Head } from '../head.js';
import type { ParseOptions } from '../options.js';
import type { ReaderSetting } from '../reader.js';
import { isList, isSyntax, isWeight, mayBeNull } from './cell-words.js';
import { referenceOf } from './column-names.js';
import { detectDelimiter, statedDelimiter } from './delimiter.js';
import { findHeading, type Heading } from './header.js';
import { planTable, type TablePlan } from './plan.js';
import { EVIDENCE_ROWS, type Row, sampleRows } from './sample.js';

/** The comments by which KONECT and SNAP mark an undirected graph. */
const SAYS_UNDIRECTED = /^(% sym \w+\s*[\r\n]|# Undirected graph(:| \(each))/;
/** KONECT's mark for a graph whose two columns number different kinds of node. */
const SAYS_BIPARTITE = /^% bip \w+\s*[\r\n]/;
/** A real label is bare punctuation now and then, but not in so many rows. */
const MOST_SYNTAX = 0.2;

export interface TableLayout extends Heading {
  plan: TablePlan;
  delimiter: string;
  /** Whether a line that starts with # or % is always a comment. Otherwise it is data if it has the fields. */
  marksComments: boolean;
  /** Whether the file says that its edges go both ways. */
  isUndirected: boolean;
}

/** Refuses text that splits into fields, but is no table: YAML, a diagram, a drawn tree, a program. No flag reads those. */
export function refuseSyntax(head: Head, rows: readonly Row[], delimiter: string, options: ParseOptions): void {
  const isValue = (cell: string, column: number): boolean =>
    (column > 0 && (mayBeNull(cell) || (delimiter !== ' ' && isList(cell)))) || !!options.nulls?.includes(cell);
  // As in `(0, 1) (1, 1)`, where the separator is inside brackets.
  const isCutOpen = (cell: string, cells: string[]): boolean =>
    /[([{][^()[\]{}]*$/.test(cell) && cells.some((other) => /^[^([{]*[)\]}]/.test(other));
  const syntaxIn = ({ cells, quoted }: Row): string | undefined =>
    cells.find(
      (cell, column) =>
        column < 4 && !(quoted & (1 << column)) && (isSyntax(cell) || isCutOpen(cell, cells)) && !isValue(cell, column),
    );
  const odd = rows.filter((row) => !row.isRule && syntaxIn(row) !== undefined);
  // In a tree that is drawn with blanks alone, an indented word has another under it that is indented further.
  const isTree = /[\r\n]( +)[a-z][^\r\n,;|]*(?:\r\n?|\n)\1 +[a-z]/i.test(head.top);
  if (odd.length <= MOST_SYNTAX * rows.length && !isTree) return;
  const cause =
    `${odd.length > 0 ? `${describe(syntaxIn(odd[0]))} is no node` : 'its lines are indented as a tree is'}, so this is not a table of edges, nor any other format that can be read. ` +
    'Convert it to an edge list, JSON or DOT, or if that is a label after all, put it in quotes';
  throw bad(cause, odd.at(0)?.line);
}

export async function findLayout({ head, options, sink, pause }: ReaderSetting): Promise<TableLayout> {
  const { format, from, to } = options;
  if (format === undefined && SAYS_BIPARTITE.test(head.top)) {
    const cause =
      'this graph is bipartite, so the same number names different nodes in its two columns. ' +
      'Rename one side, or read both as one with format: "edgelist" (--format edgelist)';
    throw ambiguous(cause, 1);
  }
  const stated = statedDelimiter(head);
  const delimiter = options.delimiter ?? stated ?? detectDelimiter(head, options.split);
  const all = sampleRows(head, delimiter).filter((row) => !stated || row.line > 1);
  const [, ...unmarked] = all.filter((row) => row.marking === 'none');
  const isNumbered = unmarked.length > 0 && unmarked.every(({ cells }) => cells[0] !== '' && isWeight(cells[0]));
  const isEdgeList = format === 'edgelist' || (delimiter === ' ' && format !== 'csv');
  const marksComments = isEdgeList || (isNumbered && format !== 'csv');
  const isRow = ({ marking }: Row): boolean => marking === 'none' || (marking === 'perhaps' && !marksComments);
  const rows = all.filter(isRow);

  if (format === undefined && (from === undefined || to === undefined) && !rows.some((row) => row.namesEnds)) {
    // Rows such as `a -> b` are refused later, with the flags that read them.
    const areArrows = rows.every(({ cells }) => cells.length === 3 && !isSyntax(cells[0]) && !isSyntax(cells[2]));
    if (!areArrows && (rows[0].cells.some(isSyntax) || !rows[0].cells.some(referenceOf)))
      refuseSyntax(head, rows, delimiter, options);
  }
  if (rows.length > 0 && rows.every(({ width }) => width < 2) && !options.nulls?.includes('')) {
    const cause = `expected two nodes, but each line has one field, such as ${describe(rows[0].cells[0])}. If another character separates them, give the delimiter option`;
    throw bad(cause, rows[0].line);
  }

  // The comment just above the rows may name the columns.
  const above = all.findLast((row) => row.line < (rows[0]?.line ?? Infinity));
  const comment =
    above && /^[#%]+$/.test(above.cells[0]) && delimiter === ' ' ? { ...above, cells: above.cells.slice(1) } : above;
  const heading = findHeading(rows, comment, isEdgeList, options);
  const { header } = heading;
  // Nothing is a title or a decoration in a file that was declared to be bare edges.
  const firstLine = format === 'edgelist' && options.header === false ? 1 : Math.max(heading.firstLine, stated ? 2 : 1);
  const titles = rows.filter(({ line, isRule }) => line < (header?.line ?? firstLine) && !isRule).length;
  if (titles > 0) sink.note(`Left out ${counted(titles, 'line')} of text above the table.`);
  await pause();
  const needsMore = options.where !== undefined || rows.some(({ cells }) => cells.length > 2);
  const evidence = needsMore ? sampleRows(head, delimiter, EVIDENCE_ROWS).filter(isRow) : rows;
  if (evidence.length > rows.length) await pause();
  return {
    header,
    plan: planTable({ options, header, rows: evidence.filter(({ line }) => line >= firstLine) }),
    firstLine,
    // If the first row is kept, it has a value of the data's in it. If not, it does not matter what it is.
    guess: options.where && heading.guess === 'edge' ? undefined : heading.guess,
    delimiter,
    marksComments,
    isUndirected: SAYS_UNDIRECTED.test(head.top),
  };
}
