// The files that the reading benchmark writes, and then reads.
import { closeSync, openSync, writeSync } from 'node:fs';

const PIECES_A_WRITE = 50_000;
const EDGES_A_NODE = 10;

let seed = 1;
export function randomBelow(bound: number): number {
  seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
  return Math.floor((seed / 2 ** 32) * bound);
}

/** Fixed text, or a number of pieces and the text of each. */
export type Part = string | [count: number, piece: (i: number) => string];

export function writeParts(path: string, parts: readonly Part[]): void {
  const file = openSync(path, 'w');
  for (const part of parts) {
    const [count, piece] = typeof part === 'string' ? [1, () => part] : part;
    for (let first = 0; first < count; first += PIECES_A_WRITE) {
      const length = Math.min(PIECES_A_WRITE, count - first);
      writeSync(file, Array.from({ length }, (_, i) => piece(first + i)).join(''));
    }
  }
  closeSync(file);
}

/** A graph with named nodes and so many edges, in each format. Every one is told from its content. */
export function formatFiles(edges: number): Record<string, Part[]> {
  const nodes = edges / EDGES_A_NODE;
  const name = (node: number): string => `pkg-${node.toString(36)}`;
  const from = (edge: number): string => name(Math.floor(edge / EDGES_A_NODE));
  const to = (): string => name(randomBelow(nodes));
  const comma = (i: number): string => (i === 0 ? '' : ',');
  const link = (edge: number): string => `{"source":"${from(edge)}","target":"${to()}"}`;
  const xmlNodes: Part = [nodes, (node) => `<node id="${name(node)}"/>\n`];
  const xmlEdges: Part = [edges, (edge) => `<edge source="${from(edge)}" target="${to()}"/>\n`];
  return {
    CSV: ['source,target\n', [edges, (edge) => `${from(edge)},${to()}\n`]],
    Triples: [[edges, (edge) => `${from(edge)}\tkind${edge % 7}\t${to()}\n`]],
    'N-Triples': [[edges, (edge) => `<urn:${from(edge)}> <urn:kind${edge % 7}> <urn:${to()}> .\n`]],
    'Table of parents, a node for each edge': [
      'id,name,manager_id\n0,pkg,NULL\n',
      [edges, (row) => `${row + 1},${name(row)},${randomBelow(row + 1)}\n`],
    ],
    'Table in a frame': ['| source | target |\n|---|---|\n', [edges, (edge) => `| ${from(edge)} | ${to()} |\n`]],
    'Lists of neighbours': [
      [nodes, (node) => `${name(node)}: ${Array.from({ length: EDGES_A_NODE }, to).join(' ')}\n`],
    ],
    DOT: ['digraph {\n', [edges, (edge) => `  "${from(edge)}" -> "${to()}";\n`], '}\n'],
    'JSON, nodes and links': [
      '{"nodes":[',
      [nodes, (node) => `${comma(node)}{"id":"${name(node)}"}`],
      '],"links":[',
      [edges, (edge) => comma(edge) + link(edge)],
      ']}',
    ],
    'JSON Lines': [[edges, (edge) => `${link(edge)}\n`]],
    GraphML: ['<graphml><graph edgedefault="directed">\n', xmlNodes, xmlEdges, '</graph></graphml>'],
    GEXF: [
      '<gexf><graph defaultedgetype="directed"><nodes>\n',
      xmlNodes,
      '</nodes><edges>',
      xmlEdges,
      '</edges></graph></gexf>',
    ],
  };
}
