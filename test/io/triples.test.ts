// Every format that has kinds of edge, and TGF.
import { expect, test } from 'vitest';
import { readGraph } from '../../lib/entries/graph.js';
import { parse, parseError, parseWithNotes } from './parse.js';

const TRIPLES = ['a r b', 'a s b', 'b r c'];
const asObjects = (...keys) =>
  TRIPLES.map((triple) => Object.fromEntries(triple.split(' ').map((cell, i) => [keys[i], cell])));

test.each([
  ['a\tr\tb\na\ts\tb\nb\tr\tc', {}],
  ['head,relation,tail\na,r,b\na,s,b\nb,"r",c', {}],
  ['Predicate;target;source;weight\nr;b;a;1\ns;b;a;2\nr;c;b;3', {}],
  [':START_ID,:END_ID,:TYPE\na,b,r\na,b,s\nb,c,r', {}],
  ['relation,drug,disease\nr,a,b\ns,a,b\nr,b,c', {}],
  ['{"o":"b","p":"r","s":"a"}{"o":"b","p":"s","s":"a"}{"o":"c","p":"r","s":"b"}', {}],
  ['a b r\na b s\nb c r', { kind: 3 }],
  ['from,to,how\na,b,r\na,b,s\nb,c;NULL,r', { kind: 'how', split: ';', nulls: 'NULL' }],
  ['| from | kind | to |\n|---|---|---|\n| a | r | b |\n| a | s | b |\n| b | r | c |', {}],
  [JSON.stringify(TRIPLES.map((triple) => triple.split(' '))), {}],
  [JSON.stringify(asObjects('subject', 'predicate', 'object')), {}],
  [JSON.stringify({ links: asObjects('source', 'relation', 'target') }), {}],
  [JSON.stringify({ links: asObjects('source', 'type', 'target') }), { kind: 'type' }],
  ['digraph { a -> b [kind=s]; edge [kind=r]; a -> b; { b -> c } }', {}],
  ['digraph { a -> b -> c [color=red, label=r]; a -> b [label="s"] }', { kind: 'label' }],
])('%j with %j has its kinds', async (text, options) => {
  expect((await parseWithNotes(text, options, 7)).triples).toEqual(TRIPLES);
});

test('an empty cell is no kind, and a mirrored edge keeps its own', async () => {
  const { triples } = await parseWithNotes('source,target,kind\na,b,r\nb,c,', { undirected: true });
  expect(triples).toEqual(['a r b', 'b  c', 'b r a', 'c  b']);
});

test('kinds come back from a thread', async () => {
  const triples = Array.from({ length: 9000 }, (_, i) => [`n${i}`, `k${i % 5}`, `n${i + 1}`]);
  const graph = await readGraph(Buffer.from(triples.map((triple) => triple.join('\t')).join('\n')));
  expect([...graph.triples()]).toEqual(triples);
});

test.each([
  ['names a node far down', 3000, (i) => `n${i} k${i % 3} n${i + 1}`, 'k1 k2 n0'],
  ['has more words than there can be kinds', 70_000, (i) => `n${i} k${i >> 10 ? i : 0} n${i + 1}`, ''],
])('rows whose middle column %s are no triples', async (_, count, rowAt, lastRow) => {
  const text = Array.from({ length: count }, (_, i) => `${rowAt(i)}\n`).join('') + lastRow;
  expect((await parseError(text)).message).toMatch(/neither the names nor the shape/);
});

test('N-Triples keeps each term as it is written', async () => {
  const text = String.raw`# about a
    _:b <urn:p> "x \"y\" . # z"@en-GB . # a remark
    <urn:\u00e9><urn:q>_:b.
    <urn:é> <urn:p> "01"^^<urn:int> .`;
  expect((await parseWithNotes(text, {}, 3)).triples).toEqual([
    String.raw`<urn:\u00e9> <urn:q> _:b`,
    '<urn:é> <urn:p> "01"^^<urn:int>',
    String.raw`_:b <urn:p> "x \"y\" . # z"@en-GB`,
  ]);
});

test.each(['<a> <p> <b> <graph> .', '<a> <p> "cut', '<a> <p> <b>', '"a" <p> <b> .', 'x:a x:p x:b .'])(
  '%j is no line of N-Triples',
  async (line) => expect((await parseError(`<a> <p> <b> .\n${line}`)).message).toMatch(/line 2: expected a subject/),
);

test('TGF has lone nodes and names, and a comment does not make an edge list into it', async () => {
  const text = '1 North gate\n2\n3 Mill\n#\n1 2 a path\n';
  expect(await parse(text, { names: true })).toEqual({ nodes: ['North gate', '2', 'Mill'], edges: ['North gate>2'] });
  expect((await parse('1 2\n2 3\n#\n3 4')).edges).toHaveLength(3);
  expect((await parse('1 A\n2 B\n2 B\n#\n1 2')).edges).toEqual(['1>2']);
  expect((await parseError('1\n#\n1 2', { format: 'tgf' })).message).toMatch(/line 3: expected two of the nodes/);
});

test('graphs in TGF may follow each other', async () => {
  expect((await parse('1 A\n2 B\n#\n1 2 x\n3 C\n4 D\n#\n3 4 x')).edges).toEqual(['1>2', '3>4']);
  const { message } = await parseError('1\n2\n#\n1 2\n3 1\n2 1', { format: 'tgf' });
  expect(message).toMatch(/line 6: expected two of the nodes/);
  expect((await parseError('1 A\n2 B\n#\n1 2\n1 C\n2 D\n#\n1 2')).message).toMatch(/line 5: .*ids of its own/);
  expect((await parse('1 2\n2 3\n#\n1 2\n3 4\n4 5\n#\n3 4')).edges).toHaveLength(4);
});

test('TGF whose "#" is far down is not taken for an edge list', async () => {
  const text = `${Array.from({ length: 20_000 }, (_, i) => `${i} name${i}\n`).join('')}#\n1 2\n`;
  await expect(parse(text, {}, 65_536)).rejects.toThrow(/--format tgf/);
  expect((await parse(text, { format: 'tgf' }, 65_536)).edges).toEqual(['1>2']);
});
