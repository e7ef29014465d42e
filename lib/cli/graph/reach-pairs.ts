// `bitwalk reach --pairs`: many questions from a file, answered in their order.
import type { Graph } from '../../graph/graph.js';
import type { ReachIndex } from '../../graph/index/reach-index.js';
import type { Label } from '../../graph/labels/label.js';
import type { Labels } from '../../graph/labels/labels.js';
import { Relation } from '../../graph/pairs/relation.js';
import { loadRelation } from '../../io/graph-files.js';
import { type LabelPairs, readPairs } from '../../io/graph/read-pairs.js';
import { loadIndex } from '../../io/index-files.js';
import { spellingOf } from '../../io/pairs/formats.js';
import { failure } from '../../support/errors.js';
import { counted, describe, formatCount, printable } from '../../support/text.js';
import { filtered } from '../../support/typed-lists.js';
import { printLines, printPieces, remark, safeJson } from '../output.js';
import type { ReachFlags } from './flags.js';
import { applyMemoryLimit, openArgument, readInput } from './input.js';
import { findTyped, typedLabel, typedLabels } from './near-names.js';
import { type AnswerScope, describeWalks, patternScope } from './reach-answer.js';
import { refuseGraphFlags } from './reach-saved.js';
import { indexWithProgress } from './save-index.js';
import { isSavedResult, savedKindOf } from './saved-input.js';

/** Answers pairs of indices: 1 where a walk leads from the source to the target. */
interface Oracle {
  labels: Labels;
  hasMany(sources: Uint32Array, targets: Uint32Array): Uint8Array;
}

/** An index knows nothing of lengths or of nodes to avoid, so each pair then takes a search. */
function searching(graph: Graph, { within, reflexive, path, ...flags }: ReachFlags): Oracle {
  const { labels } = graph;
  const avoid = graph.nodeSet(typedLabels(labels, flags.avoid ?? [], flags.ignoreUnknown));
  const pattern = path === undefined ? undefined : graph.pattern(path);
  const has = (a: Label, b: Label): boolean =>
    pattern ? pattern.has(a, b, { avoid }) : graph.reaches(a, b, { within, reflexive, avoid });
  return {
    labels,
    hasMany: (sources, targets) =>
      new Uint8Array(sources.length).map((_, i) => +has(labels.at(sources[i]), labels.at(targets[i]))),
  };
}

async function loadSaved(file: string): Promise<ReachIndex | Relation> {
  const saved = await ((await savedKindOf(file)) === 'ReachIndex' ? loadIndex(file) : loadRelation(file));
  if (saved instanceof Relation && saved.partial) {
    throw failure(
      'BITWALK_UNSUPPORTED',
      `${file} is a stripe of a larger result; ask an index (bitwalk index), or the graph`,
    );
  }
  return saved;
}

function questionOf(saved: ReachIndex | Relation, flags: ReachFlags): AnswerScope['question'] {
  if (!(saved instanceof Relation))
    return saved.data.nodeCount > saved.nodeCount ? patternScope(null, flags).question : undefined;
  const { question } = saved;
  if (question?.kind === 'pattern') return patternScope(question.pattern, flags).question;
  return question?.k === undefined ? undefined : { kind: question.kind, k: String(question.k), reflexive: false };
}

/** With the walks that count, where not all do. */
async function openOracle(file: string, flags: ReachFlags): Promise<[Oracle, AnswerScope['question']]> {
  if (await isSavedResult(file)) {
    refuseGraphFlags(file, flags);
    const saved = await loadSaved(file);
    return [saved, questionOf(saved, flags)];
  }
  const { within, avoid, path } = flags;
  const graph = await readInput(file, flags);
  const oracle = within !== undefined || avoid ? searching(graph, flags) : await indexWithProgress(graph, { path });
  if (path !== undefined) return [oracle, { kind: 'pattern', pattern: path }];
  return [oracle, within === undefined ? undefined : { kind: 'withinHops', k: String(within), reflexive: false }];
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
  const known = filtered(rows, isKnown);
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

function* asJson(answers: Uint8Array, count: number, question: AnswerScope['question']): Generator<string> {
  const opening = { question: question?.kind === 'pattern' ? question : undefined, pairs: answers.length, count };
  yield `${safeJson(opening).slice(0, -1)},"reaches":[`;
  for (let row = 0; row < answers.length; row++) yield `${row > 0 ? ',' : ''}${answers[row] === 1}`;
  yield ']}\n';
}

export async function runReachPairs(file: string, pairsFile: string, flags: ReachFlags): Promise<void> {
  applyMemoryLimit(flags);
  if (file === '-' && pairsFile === '-') {
    throw failure('BITWALK_OUT_OF_RANGE', 'The graph and the pairs cannot both come from standard input');
  }
  const rows = await readPairs(await openArgument(pairsFile));
  const [oracle, question] = await openOracle(file, flags);
  const nodeOf = new Int32Array(rows.labels.count).map((_, name) =>
    findTyped(oracle.labels, String(rows.labels.at(name))),
  );
  const pairs = withoutHeader(rows, nodeOf);
  const answers = answer(oracle, pairs, nodeOf, flags);
  const count = answers.reduce((sum, holds) => sum + holds, 0);
  if (flags.json) return printPieces(asJson(answers, count, question));
  await printLines(asCsv(pairs, answers));
  remark(`A walk${describeWalks(question)} joins ${formatCount(count)} of ${counted(answers.length, 'pair')}.`);
}
