// Saved graphs, kinds of edge and patterns on the command line.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { Graph, loadGraph, loadRelation, readGraph, saveGraph } from '../../lib/entries/graph.js';
import { anySeed, seeded } from '../helpers/models.js';
import { anyPattern, anyTriples, drawing, KINDS, startsOf, textOf } from '../helpers/patterns.js';
import { scratchFolder } from '../io/scratch.js';
import { runHere } from './run-here.js';

const { folder, file } = scratchFolder();
const run = (command) => runHere(folder, command);
const linesOf = async (command) => (await run(command)).stdout.split('\n').slice(0, -1);
const jsonOf = async (command) => JSON.parse((await run(`${command} --json`)).stdout);
const sorted = (triples) => [...new Set(Array.from(triples, (triple) => JSON.stringify(triple)))].sort();
const triplesIn = async (name) => sorted((await (name.endsWith('bwk') ? loadGraph : readGraph)(file(name))).triples());

const DRIVE = 'ann,member,staff staff,member,all plan,viewer,all plan,editor,staff memo,parent,plan all,owns,staff';
const VIEWS = '--path member*/^(viewer|editor)/^parent*';
file('drive.csv', `source,kind,target\n${DRIVE.replaceAll(' ', '\n')}\n`);
file('pairs.txt', 'ann memo\nann staff\nmemo ann\n');
beforeAll(() => run('convert drive.csv --out drive.bwk'));

describe('a saved graph', () => {
  test.each([
    'reach F ann',
    'reach F all ann --undirected',
    `reach F --pairs pairs.txt ${VIEWS}`,
    'why F ann all',
    'cycles F',
    'reduce F',
    'closure F',
    'power F 2',
    'counts F',
    'diff F drive.csv',
    'index F --out index.bwk',
  ])('gives what its text gives for %s', async (command) => {
    // A table of labels that was loaded has no room to grow, so an index's bytes differ.
    const answerOn = async (file) => ({ ...(await jsonOf(command.replace('F', file))), bytes: undefined });
    expect(await answerOn('drive.bwk')).toEqual(await answerOn('drive.csv'));
  });

  test('is known under any name, and its numbers are found as they are typed', async () => {
    await saveGraph(
      Graph.fromEdges([
        [1, 2],
        [2, 3],
        [3, '3'],
      ]),
      file('numbers'),
    );
    expect((await jsonOf('reach numbers 1 --start 9 --avoid 9 --ignore-unknown')).labels).toEqual([2, 3, '3']);
    for (const format of ['csv', 'dot', 'json'])
      await expect(run(`convert numbers --out-format ${format}`)).rejects.toThrow(/same as its text/);
  });
});

describe('what is written reads back with the same triples', () => {
  const FORMATS = ['csv', 'tsv', 'txt', 'dot', 'json', 'bwk'];

  test.each(FORMATS)('as %s, from every command', async (format) => {
    const all = DRIVE.split(' ').map((triple) => triple.split(','));
    const parts = { convert: all, reduce: all.toSpliced(2, 1), cycles: [all[1], all[5]], why: all.slice(0, 5) };
    for (const [command, triples] of Object.entries(parts)) {
      await run(`${command} drive.bwk --out part.${format}${command === 'why' ? ` ann memo ${VIEWS}` : ''}`);
      expect(await triplesIn(`part.${format}`)).toEqual(sorted(triples));
    }
  });

  test('whatever the labels and kinds', async () => {
    const texts = [
      'a',
      'b',
      '1',
      '2',
      '2.0',
      'NULL',
      '-',
      'source',
      'target',
      'kind',
      'a b',
      ' a',
      'a,b',
      'a;b',
      'a|b',
    ];
    const anyText = fc.constantFrom(...texts, '"', "'=a", '=a', '#a', '%a', '->', '[a]', 'a:', '\\N', '&lt;', 'é😀');
    const anyTriple = fc.tuple(anyText, fc.oneof(anyText, fc.constant('')), anyText);
    const property = fc.asyncProperty(fc.array(anyTriple, { minLength: 1, maxLength: 6 }), async (triples) => {
      await saveGraph(Graph.fromTriples(triples), file('any.bwk'));
      for (const format of ['csv', 'tsv', 'edgelist', 'dot', 'json']) {
        const { stdout } = await run(`convert any.bwk --out-format ${format}`);
        expect(sorted((await readGraph(Buffer.from(stdout))).triples()), stdout).toEqual(sorted(triples));
      }
    });
    await fc.assert(property, { numRuns: Number(process.env.BITWALK_FUZZ_RUNS ?? 20) });
  });

  test('or else a remark says what is lost', async () => {
    file('lone.dot', 'digraph { a -> b [kind=p]; c }');
    expect((await run('convert lone.dot --out lone.csv')).stderr).toMatch(/lacks 1 node/);
    expect((await run('convert lone.dot --out lone.mtx')).stderr).toMatch(/cannot hold the kinds/);
    await run('convert lone.dot --out lone.json');
    expect((await readGraph(file('lone.json'))).nodes()).toEqual(['a', 'b', 'c']);
  });

  test.skipIf(spawnSync('dot', ['-V']).error)('and Graphviz draws each kind as the text that it is', async () => {
    const kinds = ['a"b', 'ends\\', '\\N', '&lt;', '<b>'];
    await saveGraph(Graph.fromTriples(kinds.map((kind) => ['a', kind, 'b'])), file('drawn.bwk'));
    const input = (await run('convert drawn.bwk --out-format dot')).stdout;
    const { edges } = JSON.parse(execFileSync('dot', ['-Tjson'], { input, encoding: 'utf8' }));
    expect(edges.flatMap((edge) => edge._ldraw_.flatMap(({ text }) => text ?? []))).toEqual(kinds);
  });
});

test('paths show their kinds and directions', async () => {
  const path = 'ann -member→ staff ←editor- plan ←parent- memo';
  expect(await linesOf(`reach drive.bwk ann memo ${VIEWS}`)).toEqual(['ann reaches memo in 3 edges:', path]);
  expect((await linesOf(`reach drive.bwk memo ann --reverse ${VIEWS}`))[1]).toBe(
    'memo -parent→ plan -editor→ staff ←member- ann',
  );
  expect((await linesOf('reach drive.bwk all ann --reverse'))[1]).toBe('all ←member- staff ←member- ann');
  expect((await linesOf(`why drive.bwk ann memo --avoid all ${VIEWS}`)).slice(1)).toEqual([
    ...[`Shortest: ${path}`, ''],
    ...['ann -member→ staff', 'plan -editor→ staff', 'memo -parent→ plan'],
  ]);
  expect(await linesOf('cycles drive.bwk')).toEqual(['staff -member→ all -owns→ staff']);
  const drawn = await linesOf(`why drive.bwk ann memo --out-format dot ${VIEWS}`);
  expect(drawn.filter((line) => line.includes('"plan" ->'))).toEqual([
    '  "plan" -> "all" [kind="viewer", label="viewer"];',
    '  "plan" -> "staff" [kind="editor", label="editor", color=red];',
  ]);
});

test('a match among several starts and goals begins at the right one', async () => {
  const among = 'reach drive.bwk --start ann --start staff --goal ann --goal staff';
  expect((await jsonOf(`${among} --path ^member`)).path).toEqual(['staff', 'ann']);
  expect(await jsonOf(`${among} --path member* --avoid ann`)).toEqual({
    reaches: true,
    distance: 0,
    path: ['staff'],
    steps: [],
  });
});

test('why --path gives just the edges on a match', async () => {
  const nodes = ['u', 'v', 'w', 'x'];
  const property = fc.asyncProperty(anySeed, async (seed) => {
    const draw = drawing(seeded(seed));
    const all = [...anyTriples(draw, nodes, 2), ...nodes.map((node, i) => [node, KINDS[i % 3], draw.pick(nodes)])];
    const [tree, start, goal, avoided] = [
      anyPattern(draw),
      draw.pick(nodes),
      draw.pick(nodes),
      draw.pick([...nodes, ...'yyyy']),
    ];
    const triples = all.filter(([a, , b]) => a !== avoided && b !== avoided);
    // In two copies of the graph that only this edge joins, a match from the one to the other must take it.
    const twice = [0, 1].flatMap((copy) => triples.map(([a, kind, b]) => [a + copy, kind, b + copy]));
    const isOnMatch = ([a, kind, b]) =>
      startsOf(tree, new Set([goal + 1]), [...twice, [a + 0, kind, b + 1], [a + 1, kind, b + 0]]).has(start + 0);
    await saveGraph(Graph.fromTriples([...all, ['y', '', 'y']]), file('any.bwk'));
    const found = await jsonOf(
      `why any.bwk ${start} ${goal} --avoid ${avoided} --path ${textOf(tree).replaceAll(' ', '')}`,
    );
    expect(sorted(found.triples)).toEqual(sorted(triples.filter(isOnMatch)));
    expect(found.reaches).toBe(start !== avoided && startsOf(tree, new Set([goal]), triples).has(start));
    expect(found.nodes.toSorted()).toEqual([...new Set([...found.edges.flat(), ...(found.path ?? [])])].sort());
  });
  await fc.assert(property, { numRuns: 60 });
});

test('the saved pairs and index of a pattern answer as the graph does, and say what they hold', async () => {
  expect(await jsonOf(`closure drive.bwk --out views.bwk ${VIEWS}`)).toEqual({ nodes: 5, edges: 6, pairs: 6 });
  await run(`index drive.bwk --out index.bwk ${VIEWS}`);
  for (const [saved, pattern] of [
    ['views.bwk', VIEWS.slice(7)],
    ['index.bwk', null],
  ]) {
    const question = { kind: 'pattern', pattern };
    expect(await jsonOf(`reach ${saved} ann`)).toEqual({ question, count: 2, labels: ['plan', 'memo'] });
    expect((await linesOf(`reach ${saved} ann staff`))[0]).toMatch(/^There is no walk along .+ from ann to staff/);
    expect(await jsonOf(`reach ${saved} --pairs pairs.txt`)).toMatchObject({ question, reaches: [true, false, false] });
    await expect(run(`reach ${saved} ann --reflexive`)).rejects.toThrow(/--reflexive cannot go/);
    await expect(run(`reach ${saved} ann --path member`)).rejects.toThrow(/--path needs the graph/);
  }
  expect((await jsonOf(`reach drive.bwk memo --reverse ${VIEWS}`)).labels).toEqual(['ann', 'staff', 'all']);
  expect((await jsonOf(`reach drive.bwk --pairs pairs.txt --avoid staff ${VIEWS}`)).count).toBe(0);
});

test('the pairs of a pattern come in stripes if they must', async () => {
  const draw = drawing(seeded(1));
  const graph = Graph.fromTriples(Array.from({ length: 24_000 }, (_, i) => [i % 3000, 'ab'[i % 2], draw.below(3000)]));
  await saveGraph(graph, file('wide.bwk'));
  const { stdout } = await run('closure wide.bwk --path _/_/^_ --max-bytes 2MB --out wide-pairs.bwk');
  expect(stdout).toContain('in stripes');
  expect(
    (await loadRelation(file('wide-pairs.bwk'))).toMatrix().equals(graph.pattern('_/_/^_').relation().toMatrix()),
  ).toBe(true);
});

test.each([
  ['reach drive.bwk ann --path member --within 2', /cannot be used with/],
  ['why drive.bwk ann all --path member --reflexive', /cannot be used with/],
  ['closure drive.bwk --path member --depth', /cannot be used with/],
  ['closure drive.bwk --path member --redis unused', /cannot be used with/],
  ['closure missing.csv --path (a', /In the pattern/],
  ['cycles drive.bwk --from 1', /--from says how to read text/],
  ['convert drive.bwk', /Give --out/],
  ['convert drive.bwk --out x.svg', /\.bwk, \.dot or \.json/],
])('%s is refused', (command, message) => expect(run(command)).rejects.toThrow(message));

test('a bad pattern is shown with its place, and a saved graph is never replaced by its own conversion', () => {
  const start = (...args) =>
    spawnSync(process.execPath, [resolve('dist/cli/main.js'), ...args], { cwd: folder, encoding: 'utf8' });
  expect(start('reach', 'drive.bwk', 'ann', '--path', 'owns/membr').stderr).toMatch(
    /"member"\?\n {2}owns\/membr\n {7}\^\n$/,
  );
  const before = readFileSync(file('drive.bwk'));
  expect([start('convert', 'drive.bwk', '-o', 'drive.bwk').status, readFileSync(file('drive.bwk'))]).toEqual([
    1,
    before,
  ]);
});
