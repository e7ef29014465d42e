// `bitwalk reach`: one question, answered by a search of a graph or from a saved result.
import { open, stat } from 'node:fs/promises';
import type { Graph } from '../../graph/graph.js';
import type { Label } from '../../graph/label.js';
import type { Labels } from '../../graph/labels.js';
import { Relation } from '../../graph/relation.js';
import { PARSE_OPTIONS } from '../../io/graph/options.js';
import { BlockReader, hasMagic } from '../../io/saved/blocks.js';
import { decodeRelation } from '../../io/saved/relation-file.js';
import { failure } from '../../support/errors.js';
import { allocate } from '../../support/memory.js';
import { formatCount, printable } from '../../support/text.js';
import type { ReachFlags } from '../commands/graph.js';
import { printJson, printLines, printPieces, remark, safeJson } from '../output.js';
import { withProgressBar } from '../progress-bar.js';
import { applyMemoryLimit, readInput } from './input.js';
import { typedLabel } from './near-names.js';

/** A saved result holds no edges, so it can say that a node is reached but not how. */
type Answer =
  { count: number; labels: Iterable<Label> } | { reaches: boolean; distance: number | null; path: Label[] | null };

function searchGraph(
  graph: Graph,
  from: string,
  to: string | undefined,
  { within, reverse, reflexive }: ReachFlags,
): Answer {
  const start = typedLabel(graph.labels, from);
  if (to === undefined) {
    const labels = graph[reverse ? 'ancestors' : 'descendants'](start, { within, reflexive });
    return { count: labels.length, labels };
  }
  const goal = typedLabel(graph.labels, to);
  const path = reverse
    ? graph.shortestPath(goal, start, { reflexive })?.reverse()
    : graph.shortestPath(start, goal, { reflexive });
  if (!path || path.length - 1 > (within ?? Infinity)) return { reaches: false, distance: null, path: null };
  return { reaches: true, distance: path.length - 1, path };
}

async function isSavedResult(file: string): Promise<boolean> {
  // Looking into a pipe would use up its first bytes.
  if (file === '-' || !(await stat(file)).isFile()) return false;
  if (/\.bwk$/i.test(file)) return true;
  const handle = await open(file);
  try {
    return hasMagic((await handle.read(Buffer.alloc(8), 0, 8)).buffer);
  } finally {
    await handle.close();
  }
}

function* markedLabels(labels: Labels, marks: Uint8Array): Generator<Label> {
  for (let node = 0; node < marks.length; node++) if (marks[node]) yield labels.at(node);
}

/** Takes one stripe at a time, so that the file may be larger than the memory. */
async function askSaved(
  reader: BlockReader,
  from: string,
  to: string | undefined,
  { reverse, reflexive }: ReachFlags,
): Promise<Answer> {
  let state: { labels: Labels; start: number; goal: number; marks: Uint8Array } | undefined;
  for await (const { data, labels } of decodeRelation(reader)) {
    const indexOf = (name: string): number => labels.find(typedLabel(labels, name));
    const marks = state?.marks ?? allocate(Uint8Array, labels.count, 'The answer');
    const { start } = (state ??= { labels, start: indexOf(from), goal: to === undefined ? -1 : indexOf(to), marks });
    const stripe = Relation.fromParts(data, labels);
    if (reflexive) marks[start] = 1;
    if (!reverse) for (const node of stripe.targetIndices(start)) marks[node] = 1;
    else for (let node = 0; node < labels.count; node++) if (stripe.hasIndex(node, start)) marks[node] = 1;
  }
  const { labels, goal, marks } = state as NonNullable<typeof state>;
  if (goal >= 0) return { reaches: marks[goal] === 1, distance: null, path: null };
  return { count: marks.reduce((count, mark) => count + mark, 0), labels: markedLabels(labels, marks) };
}

async function searchSaved(file: string, from: string, to: string | undefined, flags: ReachFlags): Promise<Answer> {
  const unusable = (['within', ...PARSE_OPTIONS] as const).find((flag) => flags[flag] !== undefined);
  if (unusable)
    throw failure(
      'BITWALK_UNSUPPORTED',
      `--${unusable} needs the graph, but ${file} is a saved result, which holds no edges`,
    );
  return withProgressBar('Reading', async (progress) => {
    const reader = await BlockReader.open(file, progress);
    return askSaved(reader, from, to, flags).finally(() => reader.close());
  });
}

function* listAsJson(count: number, labels: Iterable<Label>): Generator<string> {
  yield `{"count":${count},"labels":[`;
  let separator = '';
  for (const label of labels) {
    yield separator + safeJson(label);
    separator = ',';
  }
  yield ']}\n';
}

function* listAsLines(labels: Iterable<Label>): Generator<string> {
  for (const label of labels) yield printable(String(label));
}

function counted(count: number | bigint, thing: string): string {
  return `${formatCount(count)} ${thing}${Number(count) === 1 ? '' : 's'}`;
}

export async function runReach(file: string, from: string, to: string | undefined, flags: ReachFlags): Promise<void> {
  applyMemoryLimit(flags);
  const { json, reverse, within } = flags;
  const answer = (await isSavedResult(file))
    ? await searchSaved(file, from, to, flags)
    : searchGraph(await readInput(file, flags), from, to, flags);
  const limit = within === undefined ? '' : ` within ${counted(within, 'edge')}`;
  const reaches = reverse ? 'is reached by' : 'reaches';
  if ('labels' in answer) {
    if (json) return printPieces(listAsJson(answer.count, answer.labels));
    await printLines(listAsLines(answer.labels));
    return remark(`${from} ${reaches} ${counted(answer.count, 'node')}${limit}.`);
  }
  if (json) return printJson(answer);
  const { path } = answer;
  const verdict = answer.reaches
    ? `${from} ${reaches} ${to}${path ? ` in ${counted(path.length - 1, 'edge')}:` : '.'}`
    : `${from} ${reverse ? 'is not reached by' : 'does not reach'} ${to}${limit}.`;
  await printLines(listAsLines(path ? [verdict, path.join(reverse ? ' ← ' : ' → ')] : [verdict]));
}
