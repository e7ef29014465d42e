// `bitwalk reach`: one question, answered by a search of a graph or from a saved result.
import type { Graph } from '../../graph/graph.js';
import type { Label } from '../../graph/labels/label.js';
import type { NodeSet } from '../../graph/sets/node-set.js';
import { failure } from '../../support/errors.js';
import { counted } from '../../support/text.js';
import { printJson, printLabelLines, remark } from '../output.js';
import type { ReachFlags } from './flags.js';
import { applyMemoryLimit, readInput } from './input.js';
import { typedLabels } from './near-names.js';
import { type Answer, describeLimit, scopedVerdict } from './reach-answer.js';
import { type Ends, readEnds } from './reach-ends.js';
import { searchSaved } from './reach-saved.js';
import { isSavedResult } from './saved-input.js';
import { backwards, hasKinds, matchingWalk, type Walk, walkAlong, walkText } from './walks.js';

function searchGraph(graph: Graph, ends: Ends, flags: ReachFlags): Answer {
  const { within, reverse, reflexive, ignoreUnknown } = flags;
  const labelsOf = (names: string[]): Label[] => typedLabels(graph.labels, names, ignoreUnknown);
  const [starts, goals, avoid] = [
    labelsOf(ends.starts),
    ends.goals && labelsOf(ends.goals),
    labelsOf(flags.avoid ?? []),
  ];
  const listed = (labels: NodeSet): Answer => ({ count: labels.size, labels });
  const found = (walk: Walk | null): Answer => ({
    reaches: walk !== null,
    walk: walk && reverse ? backwards(walk) : walk,
    hasKinds: hasKinds(graph),
  });
  if (flags.path !== undefined) {
    const pattern = graph.pattern(flags.path);
    if (!goals) return listed(reverse ? pattern.sourceSet(starts, { avoid }) : pattern.targetSet(starts, { avoid }));
    return found(matchingWalk(pattern, reverse ? goals : starts, reverse ? starts : goals, { avoid }));
  }
  const [searched, options] = [reverse ? graph.reversed() : graph, { within, reflexive, avoid }];
  if (!goals) return listed(searched.descendantSet(starts, options));
  const path = searched.shortestPath(starts, goals, options);
  return found(path && walkAlong(graph, reverse ? path.toReversed() : path));
}

async function findAnswer(file: string, ends: Ends, flags: ReachFlags): Promise<Answer> {
  if (!(await isSavedResult(file))) return searchGraph(await readInput(file, flags), ends, flags);
  if (flags.ignoreUnknown) {
    throw failure('BITWALK_UNSUPPORTED', `--ignore-unknown needs the graph or --pairs, but ${file} is a saved result`);
  }
  return searchSaved(file, ends.starts, ends.goals, flags);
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
  const { json, reverse } = flags;
  const ends = await readEnds(file, first, second, flags);
  const answer = await findAnswer(file, ends, flags);
  const [from, to] = [nameFor(ends.starts), nameFor(ends.goals ?? [])];
  const scoped = scopedVerdict(answer, from, to, reverse);
  const subject = ends.starts.length === 1 ? from : from.replace('the', 'The');
  const limit = describeLimit(flags);
  const reaches = reverse ? 'is reached by' : 'reaches';
  if ('labels' in answer) {
    const { count, labels, ...scope } = answer;
    if (json) return printJson({ ...scope, count, labels });
    await printLabelLines(labels);
    return remark(scoped ?? `${subject} ${reaches} ${counted(count, 'node')}${limit}.`);
  }
  const { walk, hasKinds: showsKinds, reaches: isReached, ...scope } = answer;
  if (json) {
    const way = { distance: walk && walk.triples.length, path: walk && walk.nodes };
    return printJson({ reaches: isReached, ...way, ...scope, steps: showsKinds ? walk && walk.triples : undefined });
  }
  if (walk) {
    const verdict = `${walk.nodes[0]} ${reaches} ${walk.nodes.at(-1)} in ${counted(walk.triples.length, 'edge')}:`;
    return printLabelLines([verdict, walkText(walk, reverse)]);
  }
  const verb = isReached ? reaches : reverse ? 'is not reached by' : 'does not reach';
  await printLabelLines([scoped ?? `${subject} ${verb} ${to}${limit}.`]);
}
