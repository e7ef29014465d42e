// Compiles a program against the built types, as a user's project would.
import { resolve } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

const program = `
import { BooleanMatrix, DynamicGraph, Graph, type Label, readGraph, type Relation, type SearchOptions } from 'bitwalk/graph';
import type { GraphologyLike, ReachOptions, SuccessorLists } from 'bitwalk/graph';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function is<Expected>(): <Actual>(value: Actual, ...same: Same<Actual, Expected> extends true ? [] : [never]) => void;
declare const label: Label, plain: Graph, relation: Relation, graphology: GraphologyLike, lists: SuccessorLists;
declare const reach: ReachOptions, search: SearchOptions, untyped: any;

// Answers follow the labels.
const strings = Graph.fromEdges([['a', 'b']] as const);
is<Graph<string>>()(strings);
is<Graph<string>>()(await readGraph('edges.csv'));
is<Graph<string>>()(Graph.from({ a: ['b', 1] }));
is<Graph<string>>()(Graph.from(graphology));
is<Graph<string>>()(Graph.fromEdges(new Map([['a', 'b']])));
is<Graph<string>>()(Graph.fromEdges(strings.edges()));
is<Graph<number>>()(Graph.fromEdges([new Uint32Array(2)]));
is<Graph<number>>()(Graph.from(new Map([[1, new Set([2])]])));
is<Graph<number>>()(Graph.fromIndices(1, [], []));
is<Graph<number>>()(Graph.fromMatrix(new BooleanMatrix(1, 1)));
is<string[]>()(strings.reversed().between('a', 'b').subgraph(new Set(['a'])).transitiveReduction().descendants(['a']));
is<string[]>()(strings.closure().targets('a'));
is<string[]>()(strings.cycles()[0].cycle);
is<Map<string, number>>()(strings.distances('a'));
is<Graph<string>>()(await new DynamicGraph(strings).snapshotAsync());
is<Label[]>()(new DynamicGraph().nodes());
// @ts-expect-error A number would be a new kind of label in the answers.
new DynamicGraph(strings).addNode(1);

// Kinds, sets, batches and rules.
is<Graph<number>>()(Graph.fromTriples([[1, 'k', 2]]));
is<Graph<string>>()(Graph.fromTriples(strings.triples()));
is<string[]>()(strings.descendantSet('a').page({ limit: 1, after: null }));
new DynamicGraph(strings).apply([['a', 'k', 'b']].map(([a, kind, b]) => ({ add: [a, b], kind })));
const why = strings.rules({ view: '_' }).view.explain('a', 'b', { where: (source) => source.startsWith('a') });
if (!why.holds) is<string>()(why.denial.part);

// What was written for the first release.
for (const mixed of [
  Graph.fromEdges([['a', 1]]),
  Graph.fromEdges([['a', 'b'], [1, 2]]),
  Graph.fromEdges([]),
  Graph.fromEdges(untyped),
  Graph.from(untyped),
  Graph.from(lists),
]) is<Graph>()(mixed);
is<Label[]>()(plain.descendants(label, search));
is<Label[]>()(relation.targets(label));
is<Label>()(plain.labelOf(0));
const graphs: Graph[] = [strings, Graph.fromIndices(1, [], []), await readGraph('edges.csv')];
const relations: Relation[] = [strings.closure(), await strings.closureAsync(), ...strings.closureStripes()];
const ask: (a: Label, b: Label, options?: ReachOptions) => boolean = strings.reaches;
strings.reaches(1, label, reach);
strings.shortestPath(label, 2);
strings.ancestors(1, { within: 2n });
strings.indexOf(label);
strings.closure().has(1, label);
const makers: ((edges: Label[][]) => Graph)[] = [Graph.fromEdges];
`;

test('answers are typed by their labels, and programs for plain Graph and Relation compile', () => {
  const file = resolve('test/graph/program.ts');
  const options = {
    strict: true,
    skipLibCheck: true,
    module: ts.ModuleKind.NodeNext,
    lib: ['lib.es2023.d.ts'],
    types: [],
  };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (name) => (resolve(name) === file ? program : readFile(name));
  const compiled = ts.createProgram([file], options, host);
  const errors = ts.getPreEmitDiagnostics(compiled, compiled.getSourceFile(file));
  expect(ts.formatDiagnostics(errors, host)).toBe('');
});
