import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse, parseError, parseWithNotes } from './parse.js';
import { limitMemory } from './scratch.js';

const hasGraphviz = spawnSync('gvpr', ['-V']).status === 0;

test.each([
  ['digraph { a -> b -> c; d }', 'a b c d', 'a>b b>c'],
  ['strict GRAPH "g" { a -- b }', 'a b', 'a>b b>a'],
  ['/* made by\n a tool */ digraph // its name\n G\n{ {a b} -> {c; d} [color=red] }', 'a b c d', 'a>c a>d b>c b>d'],
  ['# 1 "x.dot"\ndigraph{a:p:n->b:"q r",c}', 'a b c', 'a>b a>c'],
  [
    'digraph { rankdir=LR; node [label="x -> y"]; "node" -> <b<i>c</i>> [label=<<b>]</b>>] }',
    'node b<i>c</i>',
    'node>b<i>c</i>',
  ],
  ['digraph { "a" + "b" -> "c\\\\" -> "d\\\r\ne\\"\\n" }', 'ab c\\\\ de"\\n', 'ab>c\\\\ c\\\\>de"\\n'],
  ['digraph { subgraph s { a subgraph s { b } } c -> subgraph s { d } }', 'a b c d', 'c>a c>b c>d'],
  ['digraph { -1.5->.5->é }', '-1.5 .5 é', '-1.5>.5 .5>é'],
])('%j, whole or a byte at a time', async (text, nodes, edges) => {
  const expected = { nodes: nodes.split(' '), edges: edges.split(' ') };
  expect([await parse(text), await parse(text, {}, 1)]).toEqual([expected, expected]);
});

test('several graphs are one, each with its own direction and subgraphs', async () => {
  const text = 'digraph { subgraph s { a } } graph { b -- subgraph s { c } }';
  expect((await parse(text)).edges).toEqual(['b>c', 'c>b']);
});

test("names are cmake's targets without their aliases, and snakemake's jobs with their wildcards", async () => {
  const text = String.raw`digraph { node [label="no"]; 0 [label="lib\n(ns::lib)"]; 1 [label="map\nsample: A"]
    2 [label="map\nsample: B"]; 3 [label="\N"]; 0 -> 1 [label="no"]; 2 -> 3 }`;
  expect((await parse(text, { names: true })).edges).toEqual(['lib>map sample: A', 'map sample: B>3']);
  expect((await parseWithNotes(text)).notes).toContain('--names');
});

test('a name in HTML is the text that it shows', async () => {
  const text = `digraph { 0 [label=<<table><tr><td><b>map</b></td></tr><tr><td>in.bam</td></tr></table>>]
    1 [label=<a &amp; <i>b</i><br/>more>]; 2 [label="list<int>"]; 0 -> 1 -> 2 }`;
  expect((await parse(text, { names: true })).nodes).toEqual(['map', 'a & b', 'list<int>']);
});

test('graphs that give one id to different nodes are not merged', async () => {
  const twice = (label) => `digraph { 0 [label=a]; 0 -> 1 } digraph { 0 [label=${label}]; 0 -> 2 }`;
  expect((await parse(twice('a'))).edges).toEqual(['0>1', '0>2']);
  expect((await parse(twice('b').replaceAll('0', 'x'))).edges).toEqual(['x>1', 'x>2']);
  expect((await parseError(twice('b'))).message).toMatch(/earlier graph gives this id another name/);
});

test('jobs of snakemake that share a label go by the wildcards upstream that tell them apart', async () => {
  const labels = String.raw`all,index\nref: hg,map\nsample: A\nunit: 1,map\nsample: A\nunit: 2,map\nsample: B\nunit: 1,map\nsample: C\nunit: 1,sort,sort,sort,sort,merge,merge,merge,peaks,peaks`;
  const jobs = labels.split(',').map((label, id) => `${id}[label="${label}"]`);
  // C is the control of both A and B.
  const edges = '1->{2 3 4 5} 2->6 3->7 4->8 5->9 {6 7}->10 8->11 9->12 {10 12}->13 {11 12}->14 {13 14}->0';
  const { nodes } = await parse(`digraph snakemake_dag { ${jobs.join(' ')} ${edges} }`, { names: true });
  const units = ['A unit: 1', 'A unit: 2', 'B unit: 1', 'C unit: 1'];
  const jobsOf = (rule, samples) => [...samples].map((sample) => `${rule} sample: ${sample}`);
  expect(nodes).toEqual([
    'all',
    'index',
    ...jobsOf('map', units),
    ...jobsOf('sort', units),
    ...jobsOf('merge', 'ABC'),
    ...jobsOf('peaks', 'AB'),
  ]);
});

test.each([
  [String.raw`digraph { m [label="map\nsample: A"]; a [label=x]; b [label=x]; m -> a, b }`, /share the name "x"/],
  ['digraph { a [label=x]; b [label=x] }', /"a" and "b" share the name "x"/],
  ['digraph { a -> b }', /no node has a name/],
  ['digraph { 0 [label=a] } digraph { 0 [label=b] }', /earlier graph gives this id another name/],
])('%s has no names to go by', async (text, message) =>
  expect((await parseError(text, { names: true })).message).toMatch(message),
);

test('the names of subgraphs are held inside the memory limit', async () => {
  limitMemory(1e6);
  const subgraphs = Array.from({ length: 30 }, (_, i) => `subgraph "${i}${'x'.repeat(1e5)}" { a }`);
  expect((await parseError(`digraph { ${subgraphs.join(' ')} }`)).code).toBe('BITWALK_MEMORY_LIMIT');
});

test('a name that Graphviz splits is noted', async () => {
  expect((await parseWithNotes('digraph {\n3d -> x }')).notes).toMatch(/line 2, a name starts with the number "3"/);
});

test.each([
  ['digraph {\n a -> b', /ends before the "}"/],
  ['digraph {\r\n/*\n*/ "a\n" -> ;\n}', /line 4: expected a node or a subgraph, but found ";"/],
  ['digraph { a -- b }', /digraph are written "->"/],
  ['digraph { my-app -> b }', /"-" cannot stand here.*quotes/],
  ['digraph {\n"a -> b }', /line 2: a quote is never closed/],
  ['digraph {\n\u00a0 a -> b }', /line 2: .* no-break/],
  ['digraph { a\u00a0-> b }', /no-break/],
  ['digraph { node -> a }', /keyword needs quotes/],
  ['digraph { a } b', /nothing, or another graph/],
  [`digraph ${'{'.repeat(1002)}`, /limit of 1000 levels/],
])('%j is refused', async (text, message) => expect((await parseError(text)).message).toMatch(message));

test('two groups that stand for too many edges are refused before any is made', async () => {
  const group = `{${Array.from({ length: 70_000 }, (_, i) => i).join(' ')}}`;
  expect((await parseError(`digraph { ${group} -> ${group} }`)).code).toBe('BITWALK_LIMIT');
});

test.skipIf(!hasGraphviz)('generated files read as they do in Graphviz', async () => {
  const joined = (part, ...marks) =>
    fc
      .tuple(fc.array(part, { minLength: 1, maxLength: 3 }), fc.constantFrom(...marks))
      .map(([parts, mark]) => parts.join(mark));
  const name = fc.constantFrom(
    'a',
    'b',
    'C_1',
    'é',
    '"a"',
    '7',
    '-.5',
    '"x y"',
    '"q\\"r"',
    '"s\\\\"',
    '"t\\\nu"',
    '"v" + "w"',
    '<h<b>i</b>>',
    '"graph"',
    '"//x:y"',
    '"{;}"',
  );
  const node = fc.tuple(name, fc.constantFrom('', '', ':p', ':"p q":ne')).map((parts) => parts.join(''));
  const attributes = fc.constantFrom('', '', ' [a=b]', '[l="x->y]", m=<<i>;</i>>][n=1;]', ' []');
  const { statements } = fc.letrec((tie) => ({
    group: fc
      .tuple(fc.constantFrom('', 'subgraph ', 'SUBGRAPH '), tie('statements'))
      .map(([word, body]) => `${word}{${body}}`),
    end: fc.oneof({ maxDepth: 2, depthIdentifier: 'dot' }, joined(node, ', '), tie('group')),
    named: fc
      .tuple(fc.constantFrom('s', '"t"'), joined(node, ' '), fc.constantFrom('', 'b ARROW '))
      .map(([id, body, tail]) => `${tail}subgraph ${id} {${body}}`),
    statements: joined(
      fc.oneof(
        {
          weight: 4,
          arbitrary: fc.tuple(joined(tie('end'), ' ARROW ', 'ARROW'), attributes).map((parts) => parts.join('')),
        },
        tie('named'),
        fc.constantFrom('k = v', 'Node [shape=box]', 'edge [x=1]'),
      ),
      '; ',
      '\n',
      ' /* -> */ ',
      ' // "\n',
    ),
  }));
  const file = fc
    .tuple(fc.boolean(), statements)
    .map(([directed, body]) => `${directed ? 'di' : ''}graph {${body.replaceAll('ARROW', directed ? '->' : '--')}}\n`);
  const files = fc.sample(file, Number(process.env.BITWALK_FUZZ_RUNS ?? 200));
  const program = String.raw`N { printf("N%s\n", $.name) } E { printf("E%s>%s\n", $.tail.name, $.head.name);
    if (!isDirect($G)) printf("E%s>%s\n", $.head.name, $.tail.name) } END_G { printf("END\n") }`;
  const { stdout, stderr } = spawnSync('gvpr', [program], {
    input: files.join(''),
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  const answers = stdout.split('END\n').slice(0, -1);
  expect([stderr, answers.length]).toEqual(['', files.length]);
  for (const [i, text] of files.entries()) {
    const listed = (mark) => answers[i].split('\n').flatMap((line) => (line[0] === mark ? [line.slice(1)] : []));
    expect(await parse(text, {}, 7), text).toEqual({ nodes: listed('N'), edges: [...new Set(listed('E'))].sort() });
  }
});
