// What `bitwalk reach` found, and how to say it when a saved result holds less than the closure.
import type { Label } from '../../graph/labels/label.js';
import { failure } from '../../support/errors.js';
import { counted, formatCount } from '../../support/text.js';
import type { WalkFlags } from './flags.js';
import type { Walk } from './walks.js';

/** The limits of an answer from a saved result. They are absent for a whole closure, and are printed with `--json`. */
export interface AnswerScope {
  /** The walks that the file holds. k is decimal text, as it may be of any size. An index does not record its pattern. */
  question?:
    { kind: 'withinHops' | 'exactWalks'; k: string; reflexive: boolean } | { kind: 'pattern'; pattern: string | null };
  /** The file holds only some targets, so the list may lack others. */
  partial?: true;
}

/** A saved result holds no edges, so it can say that a node is reached but not how. */
export type Answer = AnswerScope &
  ({ count: number; labels: Iterable<Label> } | { reaches: boolean; walk: Walk | null; hasKinds?: boolean });

/** More digits than this would fill the line and tell a reader no more than their number does. */
const MOST_DIGITS_SHOWN = 24;

/** As in "1 edge" or "2,048 edges". */
export function describeEdges(k: bigint): string {
  const digits = String(k).length;
  if (digits > MOST_DIGITS_SHOWN) return `a ${digits}-digit number of edges`;
  return `${formatCount(k)} ${k === 1n ? 'edge' : 'edges'}`;
}

/** The scope of a saved pattern. Only the pattern can say whether a node is paired with itself. */
export function patternScope(pattern: string | null, { reflexive }: WalkFlags): AnswerScope {
  if (reflexive) throw failure('BITWALK_UNSUPPORTED', '--reflexive cannot go with the saved pairs of a pattern');
  return { question: { kind: 'pattern', pattern } };
}

/** What the flags ask of a walk, to follow "reaches …". */
export function describeLimit({ within, path }: WalkFlags): string {
  if (path !== undefined) return ` along ${path}`;
  return within === undefined ? '' : ` within ${counted(within, 'edge')}`;
}

/** Which walks a saved result holds, to follow "a walk". */
export function describeWalks(question: AnswerScope['question']): string {
  if (!question) return '';
  if (question.kind === 'pattern') return ` along ${question.pattern ?? 'the pattern of this index'}`;
  const edges = describeEdges(BigInt(question.k));
  const orNone = question.reflexive ? ' (or of none)' : '';
  return question.kind === 'exactWalks' ? ` of exactly ${edges}${orNone}` : ` of at most ${edges}`;
}

/**
 * The sentence for an answer that has a scope, or undefined for any other. `from` and `to` name the nodes as the user
 * gave them, and with `reverse` the walks lead from `to`.
 */
export function scopedVerdict(answer: Answer, from: string, to: string, reverse = false): string | undefined {
  const { question, partial } = answer;
  if (!question && !partial) return undefined;
  const walk = `walk${describeWalks(question)}`;
  const other = 'labels' in answer ? `${formatCount(answer.count)} ${answer.count === 1 ? 'node' : 'nodes'}` : to;
  const ends = reverse ? `from ${other} to ${from}` : `from ${from} to ${other}`;
  const caveat = partial ? ', among the targets that this stripe holds' : '';
  return `There is ${'labels' in answer || answer.reaches ? 'a' : 'no'} ${walk} ${ends}${caveat}.`;
}
