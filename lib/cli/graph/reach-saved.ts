// `bitwalk reach` on a saved result.
import type { Label } from '../../graph/labels/label.js';
import type { Labels } from '../../graph/labels/labels.js';
import { markSources, markTargets } from '../../graph/pairs/any-of.js';
import type { PairsQuestion } from '../../graph/pairs/question.js';
import { bitOf, type RelationData } from '../../graph/pairs/relation-data.js';
import { PARSE_OPTIONS } from '../../io/graph/options.js';
import { BlockReader } from '../../io/saved/blocks.js';
import { decodeRelation } from '../../io/saved/relation-file.js';
import { failure } from '../../support/errors.js';
import { allocate } from '../../support/memory.js';
import { describe } from '../../support/text.js';
import { remark } from '../output.js';
import { withProgressBar } from '../progress-bar.js';
import type { ReachFlags } from './flags.js';
import { typedLabel } from './near-names.js';
import { type Answer, type AnswerScope, patternScope } from './reach-answer.js';
import { askIndex } from './reach-index.js';
import { flagOf } from './saved-input.js';

function* markedLabels(labels: Labels, marks: Uint8Array): Generator<Label> {
  for (let node = 0; node < marks.length; node++) if (marks[node]) yield labels.at(node);
}

/** Gathers an answer from the stripes of a saved relation as they pass, so the file may be larger than the memory. */
class SavedSearch {
  readonly #starts: number[];
  readonly #goals: number[] | undefined;
  readonly #reached: Uint8Array;
  /** The nodes at which the walks in question end, while no stripe so far has held them. */
  #uncovered: number[];
  #coveredCount = 0;

  constructor(
    private readonly labels: Labels,
    private readonly question: PairsQuestion | undefined,
    names: { starts: string[]; goals: string[] | undefined },
    private readonly flags: ReachFlags,
  ) {
    const indexOf = (name: string): number => labels.find(typedLabel(labels, name));
    this.#starts = names.starts.map(indexOf);
    this.#goals = names.goals?.map(indexOf);
    this.#reached = allocate(Uint8Array, labels.count, 'The answer');
    this.#uncovered = flags.reverse ? this.#starts : (this.#goals ?? []);
    if (flags.reflexive) for (const start of this.#starts) this.#reached[start] = 1;
  }

  add(data: RelationData): void {
    (this.flags.reverse ? markSources : markTargets)(data, this.#starts, this.#reached);
    this.#uncovered = this.#uncovered.filter((node) => bitOf(data, node) < 0);
    this.#coveredCount += data.stripe.width;
  }

  answer(file: string): Answer {
    const reached = this.#reached;
    const reaches = this.#goals?.some((goal) => reached[goal] === 1);
    if (!reaches && this.#uncovered.length > 0) {
      const target = describe(this.labels.at(this.#uncovered[0]));
      const cause = `${file} is a stripe of a larger result, and does not hold the pairs that end at ${target}`;
      throw failure('BITWALK_UNSUPPORTED', `${cause}; ask the stripe that does, or the graph`);
    }
    const scope = this.#scope();
    if (reaches !== undefined) return { reaches, walk: null, ...scope };
    if (!this.flags.reverse && this.#coveredCount < this.labels.count) scope.partial = true;
    const count = reached.reduce((sum, mark) => sum + mark, 0);
    return { count, labels: markedLabels(this.labels, reached), ...scope };
  }

  #scope(): AnswerScope {
    const { question } = this;
    if (question?.kind === 'pattern') return patternScope(question.pattern, this.flags);
    // No shortest walk has more edges than there are nodes, so such a limit leaves nothing out.
    if (question?.k === undefined || (question.kind === 'withinHops' && question.k >= this.labels.count)) return {};
    const reflexive = (question.reflexive ?? false) || (this.flags.reflexive ?? false);
    return { question: { kind: question.kind, k: String(question.k), reflexive } };
  }
}

async function askRelation(
  reader: BlockReader,
  starts: string[],
  goals: string[] | undefined,
  flags: ReachFlags,
): Promise<{ answer: Answer; knowsQuestion: boolean }> {
  let search: SavedSearch | undefined;
  let knowsQuestion = false;
  for await (const { data, labels } of decodeRelation(reader)) {
    search ??= new SavedSearch(labels, data.question, { starts, goals }, flags);
    search.add(data);
    knowsQuestion = data.question !== undefined;
  }
  // A file with no stripe has been refused.
  return { answer: (search as SavedSearch).answer(reader.file), knowsQuestion };
}

export function refuseGraphFlags(file: string, flags: ReachFlags): void {
  const unusable = (['within', 'avoid', 'path', ...PARSE_OPTIONS] as const).find((flag) => flags[flag] !== undefined);
  if (!unusable) return;
  throw failure(
    'BITWALK_UNSUPPORTED',
    `${flagOf(unusable)} needs the graph, but ${file} is a saved result, which holds no edges`,
  );
}

/** Whether any of `starts` reaches any of `goals`; or, without goals, all that they reach. */
export async function searchSaved(
  file: string,
  starts: string[],
  goals: string[] | undefined,
  flags: ReachFlags,
): Promise<Answer> {
  refuseGraphFlags(file, flags);
  const { answer, knowsQuestion } = await withProgressBar('Reading', async (progress) => {
    const reader = await BlockReader.open(file, progress);
    try {
      if (reader.kind !== 'ReachIndex') return await askRelation(reader, starts, goals, flags);
      return { answer: await askIndex(reader, starts, goals, flags), knowsQuestion: true };
    } finally {
      await reader.close();
    }
  });
  if (!knowsQuestion && !flags.json) {
    remark(
      `${file} does not record its question. If it is not a closure, "reaches" means only that it holds the pair.`,
    );
  }
  return answer;
}
