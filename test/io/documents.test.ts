// JSON, GraphML and GEXF.
import * as graphlib from '@dagrejs/graphlib';
import fc from 'fast-check';
import Graphology from 'graphology';
import gexf from 'graphology-gexf';
import graphmlParser from 'graphology-graphml';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { readGraph } from '../../lib/entries/graph.js';
import { escapeMarkup } from '../../lib/support/text.js';
import { parse, parseError, parseWithNotes } from './parse.js';
import { limitMemory } from './scratch.js';

const link = (source, target, more = {}) => ({ source, target, ...more });
const ABC = { nodes: ['a', 'b', 'c'], edges: ['a>b'] };

describe('JSON', () => {
  const ids = [{ id: 'a' }, { id: 'b' }, { id: 'c' }];
  test.each([
    ['d3', { nodes: ids, links: [link('a', 'b', { value: 1 })] }],
    ['d3, by position', { links: [link(0, 1)], nodes: [{ name: 'a' }, { name: 'b' }, { name: 'c' }] }],
    ['d3, after a simulation', { nodes: ids, links: [link({ id: 'a', x: 1 }, { id: 'b', x: 2 })] }],
    [
      'NetworkX',
      { directed: true, graph: { name: 'g', tags: ['x'] }, nodes: ids, edges: [link('a', 'b', { key: 0 })] },
    ],
    [
      'NetworkX, whose graph has attributes named like the keys of other tools',
      {
        directed: true,
        multigraph: false,
        graph: { options: { type: 'undirected' }, nodes: [{ id: 'z' }] },
        nodes: ids,
        links: [link('a', 'b')],
      },
    ],
    ['NetworkX 1', { nodes: ids, links: [link(0, 1)] }],
    ['NetworkX, adjacency', { directed: true, graph: [], nodes: ids, adjacency: [[{ id: 'b' }], [], []] }],
    ['vis', { nodes: ids, edges: [{ id: 1, from: 'a', to: 'b' }] }],
    [
      'Cytoscape',
      { data: {}, elements: { nodes: ids.map((data) => ({ data })), edges: [{ data: link('a', 'b', { id: 'e' }) }] } },
    ],
    ['Cytoscape, flat', [...ids, link('a', 'b', { id: 'e' })].map((data) => ({ data, position: { x: 1 } }))],
    ['JSON Graph Format', { graph: { nodes: { a: {}, b: { label: 'B' }, c: {} }, edges: [link('a', 'b')] } }],
    [
      'Nx',
      {
        graph: {
          nodes: { a: { name: 'a', data: { tags: [] } }, b: {}, c: {} },
          dependencies: { a: [link('a', 'b', { type: 'static' })], b: [] },
        },
      },
    ],
    ['pairs', { nodes: ['a', 'b', 'c'], edges: [['a', 'b', 0.5]] }],
    ['madge', { a: ['b'], b: [], c: null }],
    ['records', [link('a', 'b'), { source: 'c' }]],
    [
      'records of nodes',
      [
        { id: 'a', title: 'A', parent: 'b' },
        { id: 'b', title: 'B' },
        { id: 'c', title: 'C', parent: null },
      ],
    ],
    [
      'records with lists',
      [
        { name: 'a', deps: ['b'] },
        { name: 'b', deps: [] },
        { name: 'c', deps: [] },
      ],
    ],
    [
      'arrays',
      [
        ['from', 'to'],
        ['a', 'b'],
        ['c', null],
      ],
    ],
  ])('%s, minified, indented or behind a comment', async (_, document) => {
    const text = JSON.stringify(document);
    expect(await parse(text)).toEqual(ABC);
    expect(await parse(`// made by a tool\r\n${JSON.stringify(document, null, 2)}`, {}, 3)).toEqual(ABC);
    if (Array.isArray(document))
      expect(await parse(document.map((record) => JSON.stringify(record)).join('\n'))).toEqual(ABC);
  });

  test('graphlib', async () => {
    const graph = new graphlib.Graph({ directed: false }).setEdge('a', 'b').setNode('c');
    expect(await parse(JSON.stringify(graphlib.json.write(graph)))).toEqual({ ...ABC, edges: ['a>b', 'b>a'] });
  });

  test.each([
    ['{"links":[{"source":"a","target":"b"}],"directed":false}', {}, 'a>b b>a'],
    ['{"nodes":[{"id":1},{"id":0}],"links":[{"source":1,"target":0}]}', { from: 'source', to: 'target' }, '1>0'],
    ['{"multigraph":false,"nodes":[{"id":1},{"id":0}],"edges":[{"source":1,"target":0}]}', {}, '1>0'],
    ['{"nodes":[{"id":0},{"id":1}],"links":[{"source":1,"target":0}]}', {}, '1>0'],
    ['[{"source":"\ufeffa","target":"a"},{"source":-0,"target":1e2}]', {}, '-0>1e2 \ufeffa>a'],
    ['[{"source":[[0,1.10],2],"target":[0,1]}]', {}, '[[0,1.10],2]>[0,1]'],
    ['[{"sources":["a","b"],"targets":["c"]},{"sources":"d","targets":NaN}]', {}, 'a>c b>c'],
    ['[{"source":"a","target":"NULL"}]', {}, 'a>NULL'],
    ['{"children":[{"name":"a;b"}],"name":"r"}', {}, 'r>a;b'],
    ['{"name":"r","type":"dir","children":[{"name":"a","type":"file"}]}', {}, 'r>a'],
    ['[{"package":{"key":"a"},"dependencies":[{"key":"b"}]},{"package":{"key":"b"},"dependencies":[]}]', {}, 'a>b'],
    ['{"title":"r","children":[{"title":"a","children":[{"title":"b"}]}]}', {}, 'a>b r>a'],
    ['{"data":{"id":"r"},"children":[{"data":{"id":"a"}}]}', {}, 'r>a'],
    ['{"key":"r","data":{"id":1},"children":[{"key":"a","data":{"id":2}}]}', {}, 'r>a'],
    ['{"children":[{"name":"a","children":[{"name":"b"}]}]}', {}, 'a>b'],
    ['{"name":"r","parent":"null","children":[{"name":"a","parent":"r"}]}', {}, 'r>a'],
    ['{"name":"r","parent":null,"children":[{"name":"a","parent":"r"}]}', { from: 'name', to: 'parent' }, 'a>r'],
    ['{"name":"r","nodes":[{"name":"a","nodes":[{"name":"b"}]}]}', { from: 'name', to: 'nodes' }, 'a>b r>a'],
    ['{"name":"r","children":[{"name":"a","children":[{"id":1,"name":"b"}]}]}', { from: 'name' }, 'a>b r>a'],
    ['{"text":".","children":[{"id":1,"text":"a","children":[{"id":2,"text":"a"}]}]}', {}, '1>2'],
    ['{"pid":1,"children":[{"pid":2},{"pid":3}]}', { from: 'pid' }, '1>2 1>3'],
    ['[{"source":{"name":"a","data":{"id":1}},"target":{"name":"b","data":{"id":1}}}]', {}, 'a>b'],
    ['[{"s":"a","t":"b","children":[{"s":"x","t":"y"}]}]', { from: 's', to: 't' }, 'a>b'],
    ['[{"source":"a","target":"b","children":[{"id":1}]},{"source":"b","target":"c"}]', {}, 'a>b b>c'],
    ['{"a":["b"],"a":["c"]}', {}, 'a>b a>c'],
    ['[{"from":"a","to":"b"}]\n[{"from":"b","to":"c"}]', {}, 'a>b b>c'],
    [
      '[{"group":"nodes","data":{"id":"a","source":"x","target":"y"}},{"group":"edges","data":{"source":"a","target":"a"}}]',
      {},
      'a>a',
    ],
    ['{"name":"r","kids":[{"name":"a","kids":[{"name":"b"}]}]}', { from: 'name', to: 'kids' }, 'a>b r>a'],
    ['{"id":1,"name":"r","children":[{"id":2,"name":"a"}]}', { names: true }, 'r>a'],
    ['{"nodes":[{"id":"a","name":"A"},{"id":"b"}],"links":[{"source":"a","target":"b"}]}', { names: true }, 'A>b'],
    ['{"x":[0,{"a.b":{"p":["q"]}}]}', { at: 'x[1].a.b' }, 'p>q'],
    ['{"r":{"from":"a","to":"b"}}\n{"r":{"from":"b","to":"c"}}', { at: 'r' }, 'a>b b>c'],
    ['{"r":[{"id":"a 1","deps":[{"name":"b"}],"dependencies":["b 1"]},{"id":"b 1"}]}', { at: 'r' }, 'a 1>b 1'],
    ['{"nodes":[{"name":"x"},{"name":"x"}],"links":[{"source":1,"target":0}]}', {}, '1>0'],
    ['{"nodes":[{"id":[0,1]},{"id":[1,1]}],"links":[{"source":[0,1],"target":[1,1]}]}', {}, '[0,1]>[1,1]'],
    ['{"nodes":["edges"],"edges":["__proto__"],"graph":["nodes"]}', {}, 'edges>__proto__ graph>nodes nodes>edges'],
    ['{"source":9007199254740993,"target":9007199254740992}', {}, '9007199254740993>9007199254740992'],
    ['{"id":2,"parent":1.0}{"id":3,"parent":2.0}', {}, '2>1 3>2'],
    [
      '{"x":"a","y":"b;c","on":true}\n{"x":"b","y":"d","on":false}',
      { from: 'y', to: 'x', where: { on: true }, split: ';' },
      'b>a c>a',
    ],
    ['{"edges":[{"s":"a","t":"b","k":1},{"s":"b","t":"c","k":2}]}', { from: 's', to: 't', where: { k: 2 } }, 'b>c'],
    [
      '{"bomFormat":"CycloneDX","dependencies":[{"ref":"a","dependencies":[{"ref":"b","dependencies":[{"ref":"c"}]}]}]}',
      {},
      'a>b b>c',
    ],
    ['# a comment\n[[a]] [[b]]', {}, '[[a]]>[[b]]'],
  ])('%s with %j', async (text, options, edges) => expect((await parse(text, options)).edges.join(' ')).toBe(edges));

  test.each([
    ['{"nodes": [{"id": "a"}],\n"links": [', /cut short/],
    ['{"a": ["b"],\n\n"c": [d]}', /line 3: this is not valid JSON: .* found "d"/],
    ['{"a": ["b",\n]}', /line 2: .*expected a value, but found "\]"/],
    ['{"name": "x", "files": ["a"]}', /with the keys "name", is not nodes with links/],
    ['{"nodes": [{"id": "a"}]}', /is not nodes with links/],
    ['{"nodes":[{"id":1},{"id":0}],"links":[{"source":1,"target":0}]}', /ids and their positions/],
    ['{"nodes":[{"id":1},{"id":7}],"links":[{"source":1.0,"target":7}]}', /1.0 and 1 may be one node or two/],
    ['{"nodes":[{"id":"a","parent":"b"},{"id":"b"}],"links":[]}', /no links, but .* "parent"/],
    ['{"nodes":[{"id":"a"}],"edges":[],"wires":[{"from":"a","to":"a"}]}', /--at wires/],
    ['{"edges":[["a","owns","b"]]}', /"1", "2", "3".*--from/],
    ['{"name":"r","children":[{"name":"a","children":[{"name":"i"}]},{"name":"i"}]}', /"i" is at two places/],
    [
      '{"nodes": [{"id": 1, "name": "a"}], "links": [{"source": "a", "target": "a"}]}',
      /no link names a node by its id/,
    ],
    ['{"nodes":["a","b"],"edges":["a-b"]}', /each link is one value/],
    ['{"id":"r","children":[{"name":"a","children":[{"id":"b"}]}]}', /lacks the "id"/],
    ['{"name":"r","children":[{"name":"a","children":[{"id":1,"name":"b"}]}]}', /has no "id".*--from/],
    ['{"name":"","children":[{"name":"","children":[{"name":"a"}]}]}', /has no "name"/],
    ['{"name":"r","dependencies":[{"name":"a","dependencies":[{"name":"b"}]}]}', /--from name --to dependencies$/],
    ['{"head":["a","b"],"relation":["x","x"],"tail":["b","c"]}', /columns of a table/],
    ['// a remark\n/* é\n*/ {"a": [b]}', /line 3: this is not valid JSON/],
    ['{"links": [{"s": 1, "t": 2}]}', /"s", "t".*--from/],
    ['{"links": [{"source": null, "target": 2}]}', /has no "source"/],
    ['[{"at":"a","from":[],"to":["b","c"]},{"at":"b","from":["a"],"to":[]}]', /\["a"\] may be one node or a list/],
    [
      '{"nodes":[{"id":"g","nodes":[{"id":"a"}],"edges":[{"source":"a","target":"a"}]}],"edges":[["g","g"]]}',
      /"g" holds a graph of its own/,
    ],
    ['{"lockfileVersion":2,"dependencies":{"a":{"requires":{"b":"1"}},"b":{}}}', /with their "packages"/],
    ['[{"name":"app","dependencies":{"name":"1.0","lib":"2"}}]', /keys "name", "lib" stands for a node/],
    ['[[1, 2], [2, 3, 4]]', /has 3 values/],
    [`{"a": ${'['.repeat(1001)}`, /limit of 1000 levels/],
  ])('%j is refused', async (text, message) => expect((await parseError(text)).message).toMatch(message));
});

describe('JSON that is large', () => {
  const lines = (count, recordAt) =>
    Array.from({ length: count }, (_, i) => `${JSON.stringify(recordAt(i))}\n`).join('');
  const roots = lines(1500, (id) => ({ id, name: `n${id}` }));

  test('a key counts however late it first comes', async () => {
    const text = `${roots}{"id":"x","name":"X","parent":7}`;
    expect((await parse(text)).edges).toEqual(['x>7']);
    // Too many records to wait: the options find the key, and without them the file is refused.
    limitMemory(100_000);
    expect((await parse(text, { from: 'id', to: 'parent' })).edges).toEqual(['x>7']);
    expect((await parseError(text, { from: 'id', to: 'boss' })).message).toMatch(/no column "boss"/);
    const pairs = lines(1500, (a) => ({ a, b: a + 1 }));
    expect((await parseError(`${pairs}{"source":1,"target":2}`)).message).toMatch(
      /far down.*--from source --to target/,
    );
  });

  test('at passes over more than the usual stretch with no edge', async () => {
    const text = `{"other":[${`"${'x'.repeat(1e6)}",`.repeat(40)}0],"graph":{"a":["b"]}}`;
    expect((await parse(text, { at: 'graph' }, 2 ** 20)).edges).toEqual(['a>b']);
  });

  test('a first record of 300 kB is still a line', async () => {
    const text = lines(2, (i) => ({ note: 'x'.repeat(300_000), links: [], source: i, target: i + 1 }));
    expect((await parse(text, {}, 65_536)).edges).toEqual(['0>1', '1>2']);
  });

  test('a document reads the same when it is too large to hold', async () => {
    const links = Array.from({ length: 3000 }, (_, i) => link(`n${i}`, `n${i % 7}`, { kind: `k${i % 3}` }));
    const lists = Object.fromEntries(links.map(({ source, target }) => [source, [target]]));
    const cases = [[{ graph: { links }, directed: false }], [links], [lists], [{ a: [{ links }] }, { at: 'a.0' }]];
    const readAll = () => Promise.all(cases.map(([value, options]) => parseWithNotes(JSON.stringify(value), options)));
    const held = await readAll();
    limitMemory(1e6);
    expect(await readAll()).toEqual(held);
  });

  test.each([
    ['a number', `[{"source":${'1'.repeat(9e6)}`, /a string or a number is longer/],
    ['keys', `{"${'k'.repeat(1e5)}":`.repeat(100), /with the keys above it, takes more than/],
  ])('%s may not fill the memory', async (_, text, message) => {
    limitMemory(5e6);
    await expect(parse(text, { format: 'json' }, 2 ** 18)).rejects.toThrow(message);
  });
});

describe('XML', () => {
  const graphml = (body, direction = ' edgedefault="directed"') =>
    `<graphml><graph${direction}>${body}</graph></graphml>`;
  const edge = (source, target, more = '') => `<edge source="${source}" target="${target}"${more}/>`;

  test.each([
    [graphml(edge('a', 'b') + edge('b', 'c', ' directed="false"')), 'a>b b>c c>b'],
    [graphml(edge('a', 'b'), ''), 'a>b b>a'],
    [
      graphml(`<node id="a"><graph edgedefault="undirected">${edge('x', 'y')}</graph></node>${edge('a', 'x')}`),
      'a>x x>y y>x',
    ],
    [
      graphml(
        `<data><y:Node/><graph>${edge('x', 'y')}</graph><![CDATA[${edge('x', 'z')}]]></data><!-- ${edge('z', 'x')} -->${edge('a', 'b')}`,
      ),
      'a>b',
    ],
    [graphml(edge('&#x1F600;&#233;>', '&amp;lt;\n&#10;')), '😀é>>&lt; \n'],
    [graphml(`it's <edge source = 'a = "b"'\n target\n=\n"c"></edge>`), 'a = "b">c'],
    [
      `<!-- by a tool -->\n<!DOCTYPE g:graphml SYSTEM "graphml.dtd"><g:graphml><g:graph edgedefault="directed"><g:edge source="a" target="b"/></g:graph></g:graphml>`,
      'a>b',
    ],
    [
      `<gexf><graph defaultedgetype="directed"><edges>${edge(1, 2)}${edge(2, 3, ' type="mutual"')}</edges></graph></gexf>`,
      '1>2 2>3 3>2',
    ],
    [iconv.encode(`<?xml version="1.0" encoding="ISO-8859-2"?>${graphml(edge('ř', 'ł'))}`, 'latin2'), 'ř>ł'],
  ])('%s, whole or a byte at a time', async (text, edges) => {
    for (const size of [Infinity, 1]) expect((await parse(text, {}, size)).edges.join(' ')).toBe(edges);
  });

  test.each([
    graphml('<node id="a"><data key="g"><y:NodeLabel>x &amp; y<y:Model/></y:NodeLabel></data></node>' + edge('a', 'b')),
    `<graphml><key id="l" attr.name="label"/><key id="n" for="node" attr.name="name"/><graph edgedefault="directed">
      <node id="a"><data key="l">no</data><data key="n"><![CDATA[x & y]]></data></node>${edge('a', 'b')}</graph></graphml>`,
    `<gexf><graph defaultedgetype="directed"><nodes><node id="a" label="x &amp; y"/></nodes><edges>${edge('a', 'b')}</edges></graph></gexf>`,
  ])('names are found in %s', async (text) =>
    expect((await parse(text, { names: true }, 5)).edges).toEqual(['x & y>b']),
  );

  test('a graph that states no direction says so', async () => {
    expect((await parseWithNotes(graphml(edge('a', 'b'), ''))).notes).toMatch(/both ways.*\n.*edgedefault="directed"/);
  });

  test.each([
    [
      `<!DOCTYPE graphml [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]>${graphml('\n<node id="&b;"/>')}`,
      /line 2: the entity "&b;" .* not expanded/,
    ],
    [`<!-- é\n-->\n${graphml('<edge source="a"/>')}`, /line 3: this edge has no target/],
    ['<graphml><nodes/></graphml>', /holds no <graph>/],
    ['<graphml><graph><node id="a"/>', /cut short/],
    [graphml('\n\n<node id="a"></edge>'), /line 3: .*not well formed/],
    [graphml('<edge source="a"/>'), /edge has no target/],
    [graphml('<edge source=a target="b"/>'), /not well formed/],
    [graphml('<hyperedge/>'), /hyperedge/],
    [graphml('</graph><graph>'), /second graph/],
    [graphml('<a>'.repeat(1000)), /limit of 1000 levels/],
  ])('%j is refused', async (text, message) => expect((await parseError(text)).message).toMatch(message));
});

function pairsOf(graph) {
  return graph
    .nodes()
    .flatMap((node) => graph.outboundNeighbors(node).map((next) => `${node}>${next}`))
    .sort();
}

/** graphology can only read GraphML, so its reader checks what this writes. */
function toGraphml(graph) {
  const nodes = graph.mapNodes((node) => `<node id="${escapeMarkup(node)}"/>`);
  const edges = [...graph.edgeEntries()].map(({ source, target, undirected }) => {
    const direction = graph.type === 'mixed' ? ` directed="${!undirected}"` : '';
    return `<edge source="${escapeMarkup(source)}" target="${escapeMarkup(target)}"${direction}/>`;
  });
  const direction = graph.type === 'directed' ? 'directed' : 'undirected';
  return `<graphml><graph edgedefault="${direction}">${[...nodes, ...edges].join('\n')}</graph></graphml>`;
}

test("what graphology's writers write is the graph that they were given", async () => {
  const label = fc.string({ unit: fc.constantFrom(...'ab1 <>&"\'=é😀\\'), minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(
    fc.constantFrom('directed', 'undirected', 'mixed'),
    fc.array(fc.tuple(label, label, fc.boolean())),
    fc.array(label, { maxLength: 2 }),
    async (type, edges, loneNodes) => {
      const graph = new Graphology({ type, multi: true });
      for (const node of [...loneNodes, ...edges.flatMap(([from, to]) => [from, to])])
        graph.mergeNode(node, { label: 'x', note: '<edge/>' });
      for (const [from, to, bothWays] of edges) {
        if (type === 'undirected' || (type === 'mixed' && bothWays)) graph.addUndirectedEdge(from, to, { weight: 2 });
        else graph.addDirectedEdge(from, to);
      }
      const texts = [
        gexf.write(graph),
        gexf.write(graph, { version: '1.3', pretty: false }),
        JSON.stringify(graph.export()),
      ];
      const graphml = toGraphml(graph);
      expect(pairsOf(graphmlParser.parse(Graphology, graphml))).toEqual(pairsOf(graph));
      for (const text of [...texts, graphml]) {
        const read = await parse(text, {}, 50);
        expect([read.nodes, read.edges], text).toEqual([graph.nodes(), pairsOf(graph)]);
      }
    },
  );
  await fc.assert(property, { numRuns: Number(process.env.BITWALK_FUZZ_RUNS ?? 60) });
});

test.each([
  ['JSON', '{"links":[', (i) => `${i ? ',' : ''}{"source":${i},"target":${i + 1},"note":"NOTE"}`, ']}'],
  [
    'GraphML',
    '<graphml><graph edgedefault="directed">',
    (i) => `<edge source="${i}" target="${i + 1}" note="NOTE"/>`,
    '</graph></graphml>',
  ],
  ['DOT', 'digraph{', (i) => `${i}->${i + 1}[note="NOTE"];`, '}'],
])('%s in one line of 10 MB is read on a thread, whose notes come back', async (name, opening, edgeAt, ending) => {
  const edges = Array.from({ length: 2000 }, (_, i) => edgeAt(i).replace('NOTE', 'x'.repeat(5000)));
  const notes = [];
  const graph = await readGraph(Buffer.from(opening + edges.join('') + ending), { onNote: (note) => notes.push(note) });
  expect([graph.edgeCount, graph.distance('0', '2000'), notes]).toEqual([2000, 2000, [expect.stringContaining(name)]]);
});
