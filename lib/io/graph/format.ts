// Tells a file's format from its first lines, and names the formats that would otherwise pass for an edge list.
import { fileError } from '../file-error.js';
import type { GraphFormat } from './options.js';
import { type Head, linesOf } from './sample.js';

const OPENING_BYTES = 1024;
const LFS_POINTER = /^version https:\/\/(git-lfs|hawser)\.github\.com\/spec\//;
const OTHER_FORMATS: readonly (readonly [opening: RegExp, name: string])[] = [
  [/^<(!doctype html|html[\s>])/i, 'a web page (did a download fail?)'],
  [/^<(\?xml|graphml[\s>]|gexf[\s>])/i, 'XML'],
  [/^(\{\s*("[^"\n]*"\s*:|\})|\[\s*[[{]|\[\s*\]\s*$)/, 'JSON'],
  [/^(strict\s+)?(di)?graph(\s+("[^"\n]*"|\w+))?\s*\{/i, 'Graphviz DOT'],
  [/^(creator\s+"[^\n]*\s+)?(version [^\n]*\s+)?graph\s*\[/i, 'GML'],
  [/^\*(vertices\s+\d|network\s)/i, 'Pajek'],
];

function openingOf({ bytes }: Head): string {
  return bytes.toString('latin1', 0, OPENING_BYTES).trimStart();
}

function declaredFormat(head: Head): GraphFormat | undefined {
  for (const line of linesOf(head)) {
    if (/^[^",]*%\s*matrixmarket/i.test(line)) return 'mtx';
    // An arc with no problem line above it is DIMACS too, and gets that format's error.
    if (/^(p\s+[a-z]+|a\s+\d+)\s+\d+\s+\d+$/i.test(line)) return 'dimacs';
    if (!/^[#%c]/i.test(line)) break;
  }
  return undefined;
}

/** The format, or `undefined` for a table that may be either an edge list or CSV. */
export function detectFormat(head: Head, stated: GraphFormat | undefined): GraphFormat | undefined {
  const opening = openingOf(head);
  if (LFS_POINTER.test(opening)) {
    throw fileError(head.file, undefined, 'this is a Git LFS pointer, not the data; fetch it with "git lfs pull"');
  }
  const format = stated ?? declaredFormat(head);
  const other = format ? undefined : OTHER_FORMATS.find(([pattern]) => pattern.test(opening));
  if (!other) return format;
  const cause =
    `this looks like ${other[1]}, but the formats are edgelist, csv, mtx and dimacs. ` +
    'Convert it, or if it is one of those, say which with the format option (--format)';
  throw fileError(head.file, undefined, cause);
}

/** Whether an edge list opens with the comment by which KONECT or SNAP marks an undirected graph. */
export function saysUndirected(head: Head): boolean {
  return /^(% sym \w+\s*[\r\n]|# Undirected graph(:| \(each))/.test(openingOf(head));
}

/** Whether it opens with KONECT's mark for a graph whose two columns number different kinds of node. */
export function saysBipartite(head: Head): boolean {
  return /^% bip \w+\s*[\r\n]/.test(openingOf(head));
}
