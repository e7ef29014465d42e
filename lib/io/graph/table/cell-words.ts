// What the spelling of a cell may mean.

/** How databases and data frames write "no value". No node is likely to be named so. */
export const SURE_NULLS = ['NULL', '\\N', '(null)', '(NULL)', '<null>', '[NULL]', '<NA>', 'N/A', 'n/a'];
/** So do programs and spreadsheets, but they may also mean that a value was lost. */
export const LIKELY_NULLS = 'null None NaN - #N/A #REF! #VALUE! #NAME? #DIV/0! #NUM! #NULL!'.split(' ');
/** These name things too: `nan` is a package, and `NA` a country. */
export const DOUBTFUL_NULLS = ['Null', 'none', 'nil', 'NA', 'nan'];
/** pandas writes the id 2 as `2.0` in a column that has gaps, and R writes 100000 as `1e+05`. */
export const FLOAT_ID = /^(-?\d+)\.0+$|^\d(?:\.\d{1,5})?e\+(?:0[5-9]|1[0-4])$/;
/** The whole number that such a label may stand for. Any other stands for itself. */
export const wholeId = (label: string): string => label.replace(FLOAT_ID, (all, id?: string) => id ?? String(+all));
/** A first line that declares an edge list to have no header, and every label to be as it is written. */
export const EDGE_LIST_BANNER = '# edge list: no header, fields separated by a space';

const NO_VALUE = new Set(['', ...SURE_NULLS, ...LIKELY_NULLS, ...DOUBTFUL_NULLS]);

/** Whether a cell may stand for no value, and so says nothing about what its column holds. */
export const mayBeNull = (cell = ''): boolean => NO_VALUE.has(cell);
export const isNumeric = (cell = ''): boolean => /^[+-]?(\d+([.,]\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(cell);
export const isInteger = (cell: string): boolean => /^-?\d+(\.0+)?$/.test(cell);
/** Also a list of them. */
export const startsWithInteger = (cell: string): boolean => /^-?\d+(\.0+)?($|[;|, ])/.test(cell);
export const isDate = (cell: string): boolean => /^\d{1,4}([-/.])\d\d?\1\d{2,4}([ T][\w:.+ -]*)?$/.test(cell);
/** A date, a fraction, or seconds or milliseconds since 1970. */
export const isAmount = (cell: string): boolean =>
  isDate(cell) || (isNumeric(cell) && !isInteger(cell)) || /^1\d{9}(\d{3})?$/.test(cell);
export const isWeight = (cell: string): boolean => isNumeric(cell) || mayBeNull(cell) || /^-?inf(inity)?$/i.test(cell);

/** Whether a cell is a piece of some other notation: bare punctuation, a branch, an arrow, a key, or a literal. */
export const isSyntax = (cell: string): boolean =>
  /^[!-/:-@[-`{-~\s]+$|[\u2190-\u2194\u2500-\u257f]|[-=]>|:$|^[[{(]['"]|: [[{]/.test(cell);

/** Whether a cell is spelt as Python, DuckDB and PostgreSQL print a list. `[draft]` may be a label. */
export const isList = (cell: string): boolean => /^[[{]((['"]|[^[\]{},]*,)[^[\]{}]*)?[\]}]$/.test(cell);

/** The nodes that a cell lists, also as Python and PostgreSQL print a list: `['a', 'b']` and `{a,b}`. */
export function splitCell(cell: string, separator: string): string[] {
  const list = /^(\[.*\]|\{.*\})$/s.test(cell) && separator === ',' ? cell.slice(1, -1) : undefined;
  const parts = (list ?? cell).split(separator).map((part) => part.trim());
  return parts.map((part) => (list ? part.replace(/^(["'])(.*)\1$/s, '$2') : part)).filter((part) => part !== '');
}
