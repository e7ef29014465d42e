// `bitwalk reach`: one question, answered by a search of a graph or from a saved result.
import type { Graph } from '../../graph/graph.js';
import type { Label } from '../../graph/labels/label.js';
import { failure } from '../../support/errors.js';
import { counted } from '../../support/text.js';
import { printJson, printLabelLines, printPieces, remark, safeJson } from '../output.js';
import type { ReachFlags } from './flags.js';
import { applyMemoryLimit, readInput } from './input.js';
import { typedLabel } from './near-names.js';
import { type Answer, type AnswerScope, scopedVerdict } from './reach-answer.js';
import { type Ends, readEnds } from './reach-ends.js';
import { isSavedResult, searchSaved } from './reach-saved.js';

function searchGraph(graph: Graph, ends: Ends, flags: ReachFlags): Answer {
  const { within, reverse, reflexive, ignoreUnknown } = flags;
  const labelsOf = (names: string[]): Label[] =>
    ignoreUnknown ? names : names.map((name) => typedLabel(graph.labels, name));
  const [starts, goals] = [labelsOf(ends.starts), ends.goals && labelsOf(ends.goals)];
  const options = { within, reflexive, ignoreUnknown, avoid: labelsOf(flags.avoid ?? []) };
  const searched = reverse ? graph.reversed() : graph;
  if (!goals) {
    const labels = searched.descendants(starts, options);
    return { count: labels.length, labels };
  }
  const path = searched.shortestPath(starts, goals, options);
  return { reaches: path !== null, distance: path && path.length - 1, path };
}

async function findAnswer(file: string, ends: Ends, flags: ReachFlags): Promise<Answer> {
  if (!(await isSavedResult(file))) return searchGraph(await readInput(file, flags), ends, flags);
  if (flags.ignoreUnknown) {
    throw failure('BITWALK_UNSUPPORTED', `--ignore-unknown needs the graph or --pairs, but ${file} is a saved result`);
  }
  return searchSaved(file, ends.starts, ends.goals, flags);
}

function* listAsJson(count: number, labels: Iterable<Label>, scope: AnswerScope): Generator<string> {
  yield `${safeJson({ ...scope, count }).slice(0, -1)},"labels":[`;
  let separator = '';
  for (const label of labels) {
    yield separator + safeJson(label);
    separator = ',';
  }
  yield ']}\n';
}

/** One name as it was typed, or several as one subject. */
function nameFor(names: readonly string[]): string {
  return names.length === 1 ? names[0] : `the set of ${counted(names.length, 'node')}`;
}

export async function runReach(
  file: string,
  first: string | undefined,
  second: string | undefined,
  flags: ReachFlags,
): Promise<void> {
  applyMemoryLimit(flags);
  const { json, reverse, within } = flags;
  const ends = await readEnds(file, first, second, flags);
  const answer = await findAnswer(file, ends, flags);
  const [from, to] = [nameFor(ends.starts), nameFor(ends.goals ?? [])];
  const scoped = scopedVerdict(answer, from, to, reverse);
  const subject = ends.starts.length === 1 ? from : from.replace('the', 'The');
  const limit = within === undefined ? '' : ` within ${counted(within, 'edge')}`;
  const reaches = reverse ? 'is reached by' : 'reaches';
  if ('labels' in answer) {
    const { count, labels, ...scope } = answer;
    if (json) return printPieces(listAsJson(count, labels, scope));
    await printLabelLines(labels);
    return remark(scoped ?? `${subject} ${reaches} ${counted(count, 'node')}${limit}.`);
  }
  if (json) return printJson(answer);
  const { path } = answer;
  if (path) {
    const verdict = `${path[0]} ${reaches} ${path.at(-1)} in ${counted(path.length - 1, 'edge')}:`;
    return printLabelLines([verdict, path.join(reverse ? ' ← ' : ' → ')]);
  }
  const verb = answer.reaches ? reaches : reverse ? 'is not reached by' : 'does not reach';
  await printLabelLines([scoped ?? `${subject} ${verb} ${to}${limit}.`]);
}
