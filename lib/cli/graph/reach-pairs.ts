// `bitwalk reach --pairs`: many questions from a file, answered in their order.
import type { Graph } from '../../graph/graph.js';
import type { ReachIndex } from '../../graph/index/reach-index.js';
import type { Labels } from '../../graph/labels/labels.js';
import { Relation } from '../../graph/pairs/relation.js';
import { loadRelation } from '../../io/graph-files.js';
import { type LabelPairs, readPairs } from '../../io/graph/read-pairs.js';
import { loadIndex } from '../../io/index-files.js';
import { spellingOf } from '../../io/pairs/formats.js';
import { BlockReader } from '../../io/saved/blocks.js';
import { failure } from '../../support/errors.js';
import { counted, describe, formatCount, printable } from '../../support/text.js';
import { printLines, printPieces, remark } from '../output.js';
import type { ReachFlags } from './flags.js';
import { applyMemoryLimit, openArgument, readInput } from './input.js';
import { findTyped, typedLabel } from './near-names.js';
import { describeEdges } from './reach-answer.js';
import { isSavedResult, refuseGraphFlags } from './reach-saved.js';
import { indexWithProgress } from './save-index.js';

/** Answers pairs of indices: 1 where a walk leads from the source to the target. */
interface Oracle {
  labels: Labels;
  hasMany(sources: Uint32Array, targets: Uint32Array): Uint8Array;
  /** Which walks count, where not all do. */
  walks?: string | undefined;
}

/** An index knows nothing of lengths or of nodes to avoid, so each pair then takes a search. */
function searching(graph: Graph, { within, reflexive, avoid = [], ignoreUnknown }: ReachFlags): Oracle {
  const { labels } = graph;
  const options = {
    within,
    reflexive,
    ignoreUnknown,
    avoid: ignoreUnknown ? avoid : avoid.map((name) => typedLabel(labels, name)),
  };
  return {
    labels,
    hasMany: (sources, targets) =>
      Uint8Array.from(sources, (source, i) => +graph.reaches(labels.at(source), labels.at(targets[i]), options)),
    walks: within === undefined ? undefined : `at most ${describeEdges(within)}`,
  };
}

async function loadSaved(file: string): Promise<ReachIndex | Relation> {
  const reader = await BlockReader.open(file);
  await reader.close();
  const saved = await (reader.kind === 'ReachIndex' ? loadIndex(file) : loadRelation(file));
  if (saved instanceof Relation && saved.partial) {
    throw failure(
      'BITWALK_UNSUPPORTED',
      `${file} is a stripe of a larger result; ask an index (bitwalk index), or the graph`,
    );
  }
  return saved;
}

function walksOf(saved: ReachIndex | Relation): string | undefined {
  const question = saved instanceof Relation ? saved.question : undefined;
  if (question?.k === undefined) return undefined;
  return `${question.kind === 'exactWalks' ? 'exactly' : 'at most'} ${describeEdges(question.k)}`;
}

async function openOracle(file: string, flags: ReachFlags): Promise<Oracle> {
  if (await isSavedResult(file)) {
    refuseGraphFlags(file, flags);
    const saved = await loadSaved(file);
    return { labels: saved.labels, hasMany: saved.hasMany.bind(saved), walks: walksOf(saved) };
  }
  const graph = await readInput(file, flags);
  return flags.within !== undefined || flags.avoid ? searching(graph, flags) : indexWithProgress(graph);
}

/** A first row of two names that are no nodes, and that no other row uses, is a header. */
function withoutHeader(pairs: LabelPairs, nodeOf: Int32Array): LabelPairs {
  const [sources, targets] = [pairs.sources.subarray(1), pairs.targets.subarray(1)];
  const isColumnName = (name: number): boolean =>
    nodeOf[name] < 0 &&
    !sources.includes(name) &&
    !targets.includes(name) &&
    /\p{L}/u.test(String(pairs.labels.at(name)));
  const names = [pairs.sources[0], pairs.targets[0]];
  if (sources.length === 0 || !names.every(isColumnName)) return pairs;
  remark(`The first row (${names.map((name) => describe(pairs.labels.at(name))).join(', ')}) was taken for a header.`);
  return { labels: pairs.labels, sources, targets };
}

function answer(oracle: Oracle, pairs: LabelPairs, nodeOf: Int32Array, flags: ReachFlags): Uint8Array {
  const [from, to] = flags.reverse ? [pairs.targets, pairs.sources] : [pairs.sources, pairs.targets];
  const isKnown = (row: number): boolean => nodeOf[from[row]] >= 0 && nodeOf[to[row]] >= 0;
  const rows = from.map((_, row) => row);
  const unknown = flags.ignoreUnknown ? undefined : rows.find((row) => !isKnown(row));
  if (unknown !== undefined) {
    // It throws, with the names that may have been meant.
    for (const name of [from[unknown], to[unknown]]) typedLabel(oracle.labels, String(pairs.labels.at(name)));
  }
  const known = rows.filter(isKnown);
  const [sources, targets] = [from, to].map((names) => known.map((row) => nodeOf[names[row]]));
  const answers = new Uint8Array(rows.length);
  // A node to avoid does not even reach itself, which the searches see to.
  const addsLoops = flags.reflexive === true && !flags.avoid;
  oracle
    .hasMany(sources, targets)
    .forEach((holds, i) => (answers[known[i]] = holds | +(addsLoops && sources[i] === targets[i])));
  return answers;
}

function* asCsv({ labels, sources, targets }: LabelPairs, answers: Uint8Array): Generator<string> {
  const spelling = spellingOf(labels, { format: 'csv', rawLabels: false });
  const cell = (name: number): string => (process.stdout.isTTY ? printable(spelling.cell(name)) : spelling.cell(name));
  yield 'source,target,reaches';
  for (let row = 0; row < answers.length; row++)
    yield `${cell(sources[row])},${cell(targets[row])},${answers[row] === 1}`;
}

function* asJson(answers: Uint8Array, count: number): Generator<string> {
  yield `{"pairs":${answers.length},"count":${count},"reaches":[`;
  for (let row = 0; row < answers.length; row++) yield `${row > 0 ? ',' : ''}${answers[row] === 1}`;
  yield ']}\n';
}

export async function runReachPairs(file: string, pairsFile: string, flags: ReachFlags): Promise<void> {
  applyMemoryLimit(flags);
  if (file === '-' && pairsFile === '-') {
    throw failure('BITWALK_OUT_OF_RANGE', 'The graph and the pairs cannot both come from standard input');
  }
  const rows = await readPairs(await openArgument(pairsFile));
  const oracle = await openOracle(file, flags);
  const nodeOf = new Int32Array(rows.labels.count).map((_, name) =>
    findTyped(oracle.labels, String(rows.labels.at(name))),
  );
  const pairs = withoutHeader(rows, nodeOf);
  const answers = answer(oracle, pairs, nodeOf, flags);
  const count = answers.reduce((sum, holds) => sum + holds, 0);
  if (flags.json) return printPieces(asJson(answers, count));
  await printLines(asCsv(pairs, answers));
  remark(
    `A walk${oracle.walks ? ` of ${oracle.walks}` : ''} joins ${formatCount(count)} of ${counted(answers.length, 'pair')}.`,
  );
}
