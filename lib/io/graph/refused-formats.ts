// Names the formats that are not read, and would otherwise pass for an edge list. Each says how to convert it.
import { bad } from '../text/fault.js';
import type { Head } from './head.js';

const METIS_LINES = 1000;
const FROM_METIS = `If it has no weights, turn its lists of neighbours into edges: awk '!/^%/ && n++ { for (i = 1; i <= NF; i++) print n - 1, $i }'.`;
const OTHER_FORMATS = [
  [/^<(!doctype html|html[\s>])/i, 'a web page', 'Did a download fail?'],
  [/^<\?xml/i, 'XML, but neither GraphML nor GEXF', 'Export it as one of those.'],
  [/^nodedef>/i, 'GDF', 'Keep only the rows under "edgedef>", or export it as GEXF.'],
  [/^((creator|version|comment)[ \t].*[\r\n]\s*)*graph\s*\[(\s|$)/i, 'GML', "Graphviz's gml2gv turns it into DOT."],
  [
    /^\*(vertices\s+\d|network\s|(arcs|edges)(list)?\s*[\r\n])/i,
    'Pajek',
    "Use NetworkX's read_pajek and write_graphml.",
  ],
  [
    /^(format-version:\s*\d|([\w-]+: [^\r\n]*[\r\n]\s*)*\[Term\]\s*[\r\n])/,
    'an OBO ontology',
    `Convert its is_a lines to an edge list: awk '$1 == "id:" { id = $2 } $1 == "is_a:" { print id, $2 }'.`,
  ],
] as const;

/** METIS has the numbers of nodes and edges, and then the neighbours of node i on line i, so each edge shows twice. */
function isMetis(head: Head): boolean {
  const [, count, code = '', weights = '1'] =
    /^(\d+)[ \t]+\d+(?:[ \t]+0*([01]{1,3})(?:[ \t]+(\d+))?)?[ \t]*[\r\n]/.exec(head.opening) ?? [];
  if (!count) return false;
  const lines = head.lines(METIS_LINES);
  const rows = lines.filter((text) => !/^\s*%/.test(text));
  rows.splice(0, rows.findIndex((row) => row.trim()) + 1);
  if (lines.length < METIS_LINES && head.whole && rows.length < Number(count)) return false;
  // The third number's digits say whether there are sizes and weights of nodes, and weights of edges.
  const [hasSizes, hasWeights, weighsEdges] = [...code.padStart(3, '0')].map(Number);
  const fields: number[][] = [];
  const fieldsOf = (node: number): number[] => (fields[node] ??= (rows[node - 1].match(/\S+/g) ?? []).map(Number));
  const lists: Set<number>[] = [];
  const listOf = (node: number): Set<number> =>
    (lists[node] ??= new Set(
      fieldsOf(node)
        .slice(hasSizes + hasWeights * Number(weights))
        .filter((_, i) => !weighsEdges || i % 2 === 0),
    ));
  const isMirrored = (from: number, to: number): boolean =>
    Number.isInteger(to) && to >= 1 && to <= Number(count) && to !== from && (to > rows.length || listOf(to).has(from));
  if (!rows.every((_, i) => [...listOf(i + 1)].every((to) => isMirrored(i + 1, to)))) return false;
  // Rows of two numbers are an edge list that may be symmetric by chance.
  const isPairs = Number(count) < 5 && fields.every(({ length }) => length === 2 || length === 0);
  return !isPairs && lists.some((list) => [...list].some((to) => to <= rows.length));
}

export function refuseOtherFormats(head: Head): void {
  const [, name, advice] = OTHER_FORMATS.find(([mark]) => mark.test(head.opening)) ?? [
    0,
    isMetis(head) && 'METIS',
    FROM_METIS,
  ];
  const ifTable = 'If it is an edge list after all, say so with the format option';
  if (name) throw bad(`this looks like ${name}, which cannot be read. ${advice} ${ifTable}`);
}
