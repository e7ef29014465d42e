// Each question against its definition, written as plainly as possible.
import { execFileSync } from 'node:child_process';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { Graph } from '../../lib/entries/graph.js';
import { anyGraphShape, makeGraph, makePath } from '../helpers/graphs.js';
import { anySeed, check, seeded } from '../helpers/models.js';
import { scratchFolder } from '../io/scratch.js';

const { folder } = scratchFolder();
const fromText = (text) => Graph.fromEdges(text.split(' ').map((edge) => [...edge]));
const toText = (graph) => Array.from(graph.edges(), (edge) => edge.join('')).join(' ');
const ascending = (nodes) => [...new Set(nodes)].sort((a, b) => a - b);
const turned = (edges) => edges.map(([a, b]) => [b, a]);

/** For each node at the end of a walk, the fewest edges on one. It takes the walks of 1, 2, 3… edges in turn. */
function walkEnds(edges, starts, { within = Infinity, reflexive = false, avoid = [] } = {}) {
  let ends = new Set(starts.filter((node) => !avoid.includes(node)));
  const hops = new Map(reflexive ? ascending(ends).map((node) => [node, 0]) : []);
  for (let length = 1, before = -1; length <= within && hops.size > before; length++) {
    before = hops.size;
    ends = new Set(edges.filter(([a, b]) => ends.has(a) && !avoid.includes(b)).map(([, b]) => b));
    for (const node of ascending(ends)) if (!hops.has(node)) hops.set(node, length);
  }
  return hops;
}

/** Runs a property on graphs of at least one node. `some(k)` draws up to k nodes, with repeats. */
function onGraphs(runs, mostNodes, property) {
  check(runs, { shape: anyGraphShape(mostNodes), seed: anySeed }, ({ shape, seed }) => {
    const n = shape.n + 1;
    const { graph } = makeGraph({ ...shape, n });
    const random = seeded(seed);
    const below = (count) => Math.floor(random() * count);
    const some = (most) => Array.from({ length: random() < 0.03 ? 0 : 1 + below(most) }, () => below(n));
    const anyOptions = () => ({
      within: random() < 0.5 ? undefined : below(5),
      reflexive: random() < 0.3,
      avoid: random() < 0.5 ? undefined : some(4),
    });
    // Several questions of one graph, since each must leave the kept arrays clean.
    for (let i = 0; i < 3; i++) property({ graph, edges: [...graph.edges()], below, some, options: anyOptions() });
  });
}

test('searches from one end', () => {
  onGraphs(200, 50, ({ graph, edges, some, options }) => {
    const starts = some(3);
    const [ahead, behind] = [edges, turned(edges)].map((each) => walkEnds(each, starts, options));
    expect([...graph.distances(starts, options)]).toEqual([...ahead]);
    expect([...graph.distances(new Set(starts), { ...options, reverse: true })]).toEqual([...behind]);
    expect(graph.descendants(starts, options)).toEqual(ascending(ahead.keys()));
    expect(graph.ancestors(starts, options)).toEqual(ascending(behind.keys()));
    expect(graph.reversed().descendants(starts, options)).toEqual(ascending(behind.keys()));
    expect(graph.reversed().ancestors(starts, options)).toEqual(ascending(ahead.keys()));
  });
});

test('searches from both ends', () => {
  onGraphs(400, 50, ({ graph, edges, some, options }) => {
    const [starts, goals] = [some(2), some(2)];
    const [a, b] = [starts, goals].map((nodes) => (nodes.length === 1 ? nodes[0] : nodes));
    const ends = walkEnds(edges, starts, options);
    const hops = Math.min(...goals.map((goal) => ends.get(goal) ?? Infinity));
    const path = graph.shortestPath(a, b, options);
    expect([graph.reaches(a, b, options), graph.distance(a, b, options), path && path.length - 1]).toEqual(
      hops === Infinity ? [false, null, null] : [true, hops, hops],
    );
    if (!path) return;
    expect([starts.includes(path[0]), goals.includes(path.at(-1))]).toEqual([true, true]);
    expect(path.slice(1).filter((node, i) => !graph.hasEdge(path[i], node) || options.avoid?.includes(node))).toEqual(
      [],
    );
    expect(graph.reversed().reversed().shortestPath(a, b, options)).toEqual(path);
  });
});

test('reaches between two nodes, for long enough that its stamps come round again', () => {
  const { graph } = makeGraph({ kind: 'random', n: 300, degree: 1.3, seed: 4 });
  const closure = graph.closure();
  const wrong = graph.nodes().flatMap((a) => graph.nodes().filter((b) => graph.reaches(a, b) !== closure.has(a, b)));
  expect(wrong).toEqual([]);
  onGraphs(100, 30, ({ graph, edges, below, options: { avoid } }) => {
    const start = below(graph.nodeCount);
    const reached = graph.nodes().filter((goal) => graph.reaches(start, goal, { avoid }));
    expect(reached).toEqual(ascending(walkEnds(edges, [start], { avoid }).keys()));
  });
});

test('nodes, neighbours and edges', () => {
  onGraphs(40, 30, ({ graph, edges, below }) => {
    const node = below(graph.nodeCount);
    const successors = edges.filter(([a]) => a === node).map(([, b]) => b);
    expect(graph.nodes()).toEqual([...Array(graph.nodeCount).keys()]);
    expect(graph.successors(node)).toEqual(successors);
    expect(graph.predecessors(node)).toEqual(edges.filter(([, b]) => b === node).map(([a]) => a));
    expect(graph.nodes().filter((other) => graph.hasEdge(node, other))).toEqual(successors);
  });
});

test('between', () => {
  onGraphs(200, 40, ({ graph, edges, some, options }) => {
    const [starts, goals] = [some(2), some(2)];
    const { avoid = [], within = 1000, reflexive } = options;
    const hopsFrom = (nodes) => walkEnds(edges, nodes, { reflexive: true, avoid });
    const fromStart = hopsFrom(starts);
    const toGoal = graph.nodes().map((node) => {
      const ends = hopsFrom([node]);
      return avoid.includes(node) ? Infinity : Math.min(...goals.map((goal) => ends.get(goal) ?? Infinity));
    });
    const onWalks = edges.filter(([a, b]) => fromStart.get(a) + 1 + toGoal[b] <= within);
    const part = graph.between(starts, goals, options);
    expect([...part.edges()]).toEqual(onWalks);
    const unmoved = reflexive ? starts.filter((node) => goals.includes(node) && !avoid.includes(node)) : [];
    expect(part.nodes()).toEqual(ascending([...onWalks.flat(), ...unmoved]));
  });
});

test('subgraph, with and without keepReach', () => {
  onGraphs(80, 120, ({ graph, edges, some }) => {
    const chosen = some(graph.nodeCount >> 1);
    const kept = ascending(chosen);
    const plain = graph.subgraph(chosen);
    expect([plain.nodes(), [...plain.edges()]]).toEqual([
      kept,
      edges.filter((edge) => edge.every((end) => kept.includes(end))),
    ]);
    const fromLeftOut = edges.filter(([a]) => !kept.includes(a));
    const bridged = kept.flatMap((a) => {
      const ends = walkEnds(fromLeftOut, graph.successors(a), { reflexive: true });
      return kept.filter((b) => ends.has(b)).map((b) => [a, b]);
    });
    const part = graph.subgraph(chosen, { keepReach: true });
    expect([part.nodes(), [...part.edges()]]).toEqual([kept, bridged]);
  });
});

test('cycles and generations', () => {
  onGraphs(40, 40, ({ graph, edges }) => {
    const components = graph.components();
    const loopLength = ([first]) => walkEnds(edges, [first]).get(first);
    const cycles = graph.cycles();
    expect(cycles.map(({ nodes }) => nodes)).toEqual(components.filter(loopLength));
    for (const { nodes, cycle } of cycles) {
      expect([cycle[0], cycle.at(-1), cycle.length - 1]).toEqual([nodes[0], nodes[0], loopLength(nodes)]);
      expect(cycle.slice(1).every((node, i) => graph.hasEdge(cycle[i], node))).toBe(true);
    }
    // A stage is the components that nothing is waiting before.
    const stages = [];
    for (let left = components; left.length > 0;) {
      const waiting = new Set(left.flat());
      const isReady = (nodes) => !edges.some(([a, b]) => nodes.includes(b) && !nodes.includes(a) && waiting.has(a));
      stages.push(ascending(left.filter(isReady).flat()));
      left = left.filter((nodes) => !isReady(nodes));
    }
    expect(graph.generations()).toEqual(stages);
  });
});

test('the nearest common nodes, also of more nodes than there are colours', () => {
  onGraphs(150, 80, ({ graph, below, some }) => {
    const nodes = some(below(4) === 0 ? 70 : 3);
    const closure = graph.closure({ reflexive: true });
    const nearest = (reaches) => {
      const common = graph.nodes().filter((b) => nodes.length > 0 && nodes.every((a) => reaches(a, b)));
      return common.filter((b) => !common.some((a) => reaches(a, b) && !reaches(b, a)));
    };
    expect(graph.nearestCommonDescendants(nodes)).toEqual(nearest((a, b) => closure.has(a, b)));
    expect(graph.nearestCommonAncestors(nodes)).toEqual(nearest((a, b) => closure.has(b, a)));
  });
});

test('nearestCommonDescendants is git merge-base --all', () => {
  const env = { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: '1' };
  const git = (args, input) => execFileSync('git', args, { cwd: folder, env, input, encoding: 'utf8' }).trim();
  const random = seeded(5);
  const commits = Array.from({ length: 120 }, (_, i) => {
    const parents = new Set([0, 1].map(() => i - Math.floor(random() * Math.min(i, 10))));
    const lines = i === 0 ? [] : [...parents].map((parent, k) => `${k === 0 ? 'from' : 'merge'} :${parent}\n`);
    return `commit refs/heads/b${i}\nmark :${i + 1}\ncommitter A <a@example.com> ${1e9 + i} +0000\ndata 0\n${lines.join('')}\n`;
  });
  git(['init', '--quiet']);
  git(['fast-import', '--quiet'], commits.join(''));
  const rows = git(['rev-list', '--all', '--parents'])
    .split('\n')
    .map((row) => row.split(' '));
  const history = Graph.from(new Map(rows.map(([commit, ...parents]) => [commit, parents])));
  let severalBases = 0;
  for (let i = 0; i < 45; i++) {
    const tips = Array.from({ length: i < 35 ? 2 : 3 }, () => rows[Math.floor(random() * 30)][0]);
    const bases = git(['merge-base', '--all', ...(tips.length > 2 ? ['--octopus'] : []), ...tips]).split('\n');
    expect(history.nearestCommonDescendants(tips).sort()).toEqual(bases.sort());
    if (bases.length > 1) severalBases++;
  }
  expect(severalBases).toBeGreaterThan(5);
});

test('a walk neither starts nor ends at an avoided node', () => {
  const graph = fromText('ab bc ca');
  expect(graph.descendants('a', { avoid: 'a', reflexive: true })).toEqual([]);
  expect(graph.ancestors('a', { avoid: 'b' })).toEqual(['c']);
  expect([graph.reaches('a', 'c', { avoid: 'a' }), graph.reaches('a', 'c', { avoid: 'c' })]).toEqual([false, false]);
});

test('unknown nodes throw, or are passed over', () => {
  const graph = fromText('ab bc');
  const unknown = expect.objectContaining({ code: 'BITWALK_UNKNOWN_NODE', message: 'Unknown node "x"' });
  const asks = [
    [(options) => graph.reaches('x', 'a', options), false],
    [(options) => graph.shortestPath(['x', 'a'], new Set(['x', 'c']), options), [...'abc']],
    [(options) => graph.descendants('a', { ...options, avoid: ['x', 'c'] }), ['b']],
    [(options) => graph.ancestors('x', { ...options, reflexive: true }), []],
    [(options) => graph.successors('x', options), []],
    [(options) => toText(graph.subgraph([...'axc'], { ...options, keepReach: true })), 'ac'],
    [(options) => graph.between('a', 'x', options).nodeCount, 0],
  ];
  for (const [ask, answer] of asks) {
    expect(() => ask({})).toThrow(unknown);
    expect(ask({ ignoreUnknown: true })).toEqual(answer);
  }
  expect(() => graph.nearestCommonAncestors(['a', 'x'])).toThrow(unknown);
  expect([graph.hasEdge('x', 'a'), graph.hasEdge('a', 'x')]).toEqual([false, false]);
  expect(graph.descendants(runInNewContext('new Set(["a"])'))).toEqual([...'bc']);
});

test('bad arguments are named', () => {
  const graph = fromText('ab');
  expect(() => graph.reaches([null], 'a', { ignoreUnknown: true })).toThrow(/A node must be a string or a number/);
  expect(() => graph.reaches('a', {})).toThrow(/array or a Set/);
  expect(() => graph.reaches('a', 'b', { avoid: true })).toThrow(/avoid must be/);
  expect(() => graph.reaches('a', 'b', { ignoreUnknown: 1 })).toThrow(/ignoreUnknown must be/);
  expect(() => graph.reaches('a', 'b', { within: 0.5 })).toThrow(/within must be/);
  expect(() => graph.descendants('a', { reverse: true })).toThrow(/Unknown option "reverse"/);
  expect(() => graph.distances('a', { reverse: 'yes' })).toThrow(/reverse must be/);
  expect(() => graph.subgraph('a', { keepReach: 1 })).toThrow(/keepReach must be/);
  expect(() => graph.hasEdge('a')).toThrow(TypeError);
});

test('no question recurses, or crosses a long stretch once for each node', () => {
  const n = 100_000;
  const [path, ring] = [makePath(n, false), makePath(n, true)];
  expect(path.generations()).toHaveLength(n);
  expect(ring.cycles()[0].cycle).toHaveLength(n + 1);
  expect(path.between(1, n - 1).edgeCount).toBe(n - 2);
  expect(path.nearestCommonDescendants([0, n - 2])).toEqual([n - 2]);
  // Half of the nodes lead to the head of a chain that is left out.
  const funnel = Graph.fromEdges(Array.from({ length: n }, (_, i) => [i, Math.max(i + 1, n / 2)]));
  const kept = funnel.nodes().filter((node) => node < n / 2 || node === n);
  expect(funnel.subgraph(kept, { keepReach: true }).predecessors(n)).toHaveLength(n / 2);
  expect([Graph.fromEdges([]).generations(), Graph.fromEdges([]).cycles()]).toEqual([[], []]);
});

test('distances heeds inherited options', () => {
  const options = Object.create({ reverse: true, avoid: [0] });
  expect([...makePath(3, false).distances(2, options).keys()]).toEqual([1]);
});
