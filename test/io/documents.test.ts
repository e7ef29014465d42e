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
    ['{"nodes":[{"id":1},{"id":0}],"links":[{"source":1,"target":0}]}', {}, '1>0'],
    ['{"nodes":[{"id":1},{"id":2}],"links":[{"source":1,"target":0}]}', {}, '2>1'],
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
    ['# a comment\n[[a]] [[b]]', {}, '[[a]]>[[b]]'],
  ])('%s with %j', async (text, options, edges) => expect((await parse(text, options)).edges.join(' ')).toBe(edges));

  test.each([
    ['{"nodes": [{"id": "a"}],\n"links": [', /cut short/],
    ['{"a": ["b"],\n\n"c": [d]}', /line 3: this is not valid JSON, at "d\]\}"/],
    ['{"a": ["b",\n]}', /line 2: .*expected a value, but found "\]"/],
    ['{"name": "x", "files": ["a"]}', /"name" is not a list of nodes/],
    ['{"nodes": [{"id": "a"}]}', /no "links" or "edges"/],
    [
      '{"nodes": [{"id": 1, "name": "a"}], "links": [{"source": "a", "target": "a"}]}',
      /no link names a node by its id/,
    ],
    ['{"links": [{"s": 1, "t": 2}]}', /"s", "t".*--from/],
    ['{"links": [{"source": null, "target": 2}]}', /has no "source"/],
    ['[[1, 2], [2, 3, 4]]', /has 3 values/],
    [`{"a": ${'['.repeat(1001)}`, /limit of 1000 levels/],
  ])('%j is refused', async (text, message) => expect((await parseError(text)).message).toMatch(message));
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

  test('a graph that states no direction says so', async () => {
    expect((await parseWithNotes(graphml(edge('a', 'b'), ''))).notes).toMatch(/both ways.*\n.*edgedefault="directed"/);
  });

  test.each([
    [
      `<!DOCTYPE graphml [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]>${graphml('\n<node id="&b;"/>')}`,
      /line 2: the entity "&b;" .* not expanded/,
    ],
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
