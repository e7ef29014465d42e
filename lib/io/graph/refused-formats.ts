// Names the formats that are not read, and would otherwise pass for an edge list. Each says how to convert it.
import { fileError } from '../../support/file-error.js';
import { type Head, textLinesOf } from './head.js';

const METIS_LINES = 1000;

const opensWith = (pattern: RegExp) => (opening: string) => pattern.test(opening);

const OTHER_FORMATS: readonly { name: string; sniff: (opening: string, head: Head) => boolean; advice: string }[] = [
  { name: 'a web page', sniff: opensWith(/^<(!doctype html|html[\s>])/i), advice: 'Did a download fail?' },
  { name: 'XML, but neither GraphML nor GEXF', sniff: opensWith(/^<\?xml/i), advice: 'Export it as one of those.' },
  {
    name: 'GML',
    sniff: opensWith(/^((creator|version|comment)[ \t][^\r\n]*[\r\n]\s*)*graph\s*\[(\s|$)/i),
    advice: "Convert it to DOT with Graphviz's gml2gv, or to GraphML with NetworkX's read_gml and write_graphml.",
  },
  {
    name: 'Pajek',
    sniff: opensWith(/^\*(vertices\s+\d|network\s|(arcs|edges)(list)?\s*[\r\n])/i),
    advice: "Convert it to GraphML with NetworkX's read_pajek and write_graphml.",
  },
  {
    name: 'an OBO ontology',
    sniff: opensWith(/^(format-version:\s*\d|([\w-]+: [^\r\n]*[\r\n]\s*)*\[Term\]\s*[\r\n])/),
    advice: `Convert its is_a lines to an edge list: awk '$1 == "id:" { id = $2 } $1 == "is_a:" { print id, $2 }'.`,
  },
  {
    name: 'METIS',
    sniff: isMetis,
    advice:
      "If it has no weights, turn its lists of neighbours into edges: awk '!/^%/ && n++ { for (i = 1; i <= NF; i++) print n - 1, $i }'.",
  },
];

/** METIS has the numbers of nodes and edges, and then the neighbours of node i on line i, so each edge shows twice. */
function isMetis(opening: string, head: Head): boolean {
  // The first line declares the highest node, so the rows need not be split if the second has a higher one.
  const [, most, next = ''] = /^(\d+)[ \t]+\d[\d \t]*\s+(\d*)/.exec(opening) ?? [];
  if (!most || (Number(next) > Number(most) && !/^\S+[ \t]+\S+[ \t]+\d/.test(opening))) return false;
  const all = textLinesOf(head, METIS_LINES);
  const lines = all.map(({ text }) => text.trim()).filter((text) => !text.startsWith('%'));
  const [sizes, ...rows] = lines.slice(lines.findIndex(Boolean));
  const header = /^(\d+)\s+\d+(?:\s+0*([01]{1,3})(?:\s+(\d+))?)?$/.exec(sizes ?? '');
  if (!header || (head.whole && all.length < METIS_LINES && rows.length < Number(header[1]))) return false;
  if (!rows.every((row) => /^[\d \t]*$/.test(row))) return false;
  // The third number's digits say whether there are sizes and weights of nodes, and weights of edges.
  const [hasSizes, hasWeights, weighsEdges] = [...(header[2] ?? '').padStart(3, '0')].map(Number);
  const first = hasSizes + hasWeights * Number(header[3] ?? 1);
  const fields = rows.map((row) => (row.match(/\d+/g) ?? []).map(Number));
  const lists = fields.map((row) => new Set(row.slice(first).filter((_, i) => !weighsEdges || i % 2 === 0)));
  // Rows of two numbers are an edge list that may be symmetric by chance.
  if (fields.every(({ length }) => length === 2 || length === 0) && Number(header[1]) < 5) return false;
  let mirrored = 0;
  for (const [row, list] of lists.entries()) {
    for (const node of list) {
      if (node < 1 || node > Number(header[1]) || node === row + 1 || lists[node - 1]?.has(row + 1) === false)
        return false;
      if (node <= lists.length) mirrored++;
    }
  }
  return mirrored > 0;
}

export function refuseOtherFormats(opening: string, head: Head): void {
  const other = OTHER_FORMATS.find(({ sniff }) => sniff(opening, head));
  if (!other) return;
  const ifTable = 'If it is an edge list after all, say so with the format option';
  throw fileError(
    head.file,
    undefined,
    `this looks like ${other.name}, which cannot be read. ${other.advice} ${ifTable}`,
  );
}
