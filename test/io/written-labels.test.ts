// What bitwalk writes reads back with no options, whatever the labels look like.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Graph } from '../../lib/graph/graph.js';
import { DOUBTFUL_NULLS, LIKELY_NULLS, SURE_NULLS } from '../../lib/io/graph/table/cell-words.js';
import { csvCell } from '../../lib/io/pairs/formats.js';
import { pairText } from '../../lib/io/pairs/text.js';
import { parse, parseWithNotes } from './parse.js';
import { collect } from './scratch.js';

const words = (text) => text.split(' ');
/** Each graph draws on one or two of these, since a guess needs its look-alikes together. */
const FAMILIES = [
  words('1 2 3 4 5'),
  words('1 2 3 NULL'),
  words('1.0 2.0 3.0 2.00 2'),
  ['a', 'b', 'a and b', 'a+b', '#', '=a', '─', '2020-01-01', 'a\n#\na b', 'a\n--+--\nb|c'],
  [...SURE_NULLS, ...DOUBTFUL_NULLS, ...LIKELY_NULLS],
  words('a b NULL None nan g p e c'),
  ['a', 'b', 'a;b', 'a|b', 'a,b', 'a b', "['a']", '{a,b}', 'a:', '->'],
  words('id name parent parent_id manager reportsTo depends_on emp mgr title active type source target :START_ID'),
  words('digraph graph strict Creator version { } [ ] {"a": ["b"]} [1, 2] <graphml> <?xml *Vertices [Term]'),
  ['+---+', '---', '|', '│', '(2', 'rows)', '(2 rows)', '```', 'Time: 1 ms', 'Empty set (a', 'b)', 'sep=;', '%', 'sym'],
  words('abcdef1 bcdef12 cdef123 def1234'),
];
const family = fc.constantFrom(...FAMILIES);
const anyEdges = fc.tuple(family, family, fc.integer({ min: 0, max: 2 })).chain(([one, other, mixing]) => {
  const [sources, targets] = [
    [one, one],
    [one, other],
    [one.concat(other), one.concat(other)],
  ][mixing];
  return fc.array(fc.tuple(fc.constantFrom(...sources), fc.constantFrom(...targets)), { maxLength: 8 });
});

test.each(['csv', 'tsv', 'edgelist'])('any labels written as %s read back as the same graph', async (format) => {
  const property = fc.asyncProperty(anyEdges, async (edges) => {
    const text = await collect(pairText([Graph.fromEdges(edges).exactWalks(1)], { format }));
    const graph = await parse(text);
    expect(graph.edges).toEqual([...new Set(edges.map((edge) => edge.join('>')))].sort());
    expect(new Set(graph.nodes)).toEqual(new Set(edges.flat()));
  });
  await fc.assert(property, { numRuns: Number(process.env.BITWALK_FUZZ_RUNS ?? 400) });
});

test.each([',', '\t'])(
  'triples whose cells are spelt for CSV read back with their kinds, with %j between them',
  async (separator) => {
    const property = fc.asyncProperty(anyEdges, family, async (edges, kinds) => {
      const triples = edges.map(([from, to], i) => [from, ['', ...kinds][i % (kinds.length + 1)], to]);
      const rows = triples.map((cells) => cells.map((cell) => cell && csvCell(cell)).join(separator));
      const graph = await parseWithNotes([['source', 'kind', 'target'].join(separator), ...rows].join('\n'));
      expect(graph.triples).toEqual([...new Set(triples.map((triple) => triple.join(' ')))].sort());
    });
    await fc.assert(property, { numRuns: Number(process.env.BITWALK_FUZZ_RUNS ?? 150) });
  },
);
