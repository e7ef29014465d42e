// The course of an estimate: which pieces are evaluated, round after round, and what they add up to. It calls no
// model, so the same course runs on the caller's thread and over background threads.
import { checkMemory } from '../support/memory.js';
import type { Findings, Piece } from './evaluate.js';
import type { Plan } from './experiment.js';
import { estimateOf, summarize, type Summary } from './interval.js';
import { JumpWatch } from './jumps.js';
import { type Observation, poolObservations } from './observations.js';
import { checkAffordable, excess, firstPoints, nextSamples, type Stopping } from './stopping.js';
import { Tally, TALLY_BYTES } from './tally.js';
import type { Estimate } from './types.js';

export interface Round {
  readonly piece: Piece;
  /** The evaluations made before and after this round, and a guess at how many there will be in all. */
  readonly before: number;
  readonly after: number;
  readonly expected: number;
}

export interface Outcome {
  /** One for each output of the model. */
  readonly estimates: Estimate[];
  /** What each was made from: the samples, or the means of the replications. */
  readonly tallies: Tally[];
  /** With a tolerance on points: the tallies of each replication, which no single piece had whole. */
  readonly replications?: Tally[][];
  /** The samples or replications that were used. */
  readonly units: number;
  /** Those of the last round. */
  readonly findings: Findings;
}

export type Course = Generator<Round, Outcome, Findings>;

/** The outcome of an estimate without a tolerance. */
export function outcomeOf(plan: Plan, findings: Findings): Outcome {
  const tallies = findings.rows[0].map((part) => Tally.of([part]));
  const estimates = tallies.map((tally, output) =>
    estimateOf(summarize(tally, plan, plan.set?.size ?? 1, findings, output)),
  );
  return { estimates, tallies, units: plan.units, findings };
}

function* inOneRound(plan: Plan): Course {
  const total = plan.units * (plan.set?.size ?? 1);
  return outcomeOf(plan, yield { piece: { from: 0, to: plan.units }, before: 0, after: total, expected: total });
}

/** Adds a round's tallies to those of the rounds before. */
function extend(rows: Tally[][], findings: Findings): void {
  findings.rows.forEach((row, r) => {
    rows[r] ??= row.map(({ signs }) => new Tally(0, signs && new JumpWatch()));
    row.forEach((part, output) => rows[r][output].append(part));
  });
}

function judged(summaries: Summary[], excesses: number[]): Estimate[] {
  return summaries.map((summary, output) => ({ ...estimateOf(summary), converged: excesses[output] <= 1 }));
}

const largest = (values: number[]): number => values.reduce((most, value) => Math.max(most, value));

function* withMoreSamples(plan: Plan, stopping: Stopping): Course {
  checkAffordable(stopping, plan.units);
  const rows: Tally[][] = [];
  for (let from = 0, to = plan.units, expected = stopping.maxEvaluations; ;) {
    const findings = yield { piece: { from, to }, before: from, after: to, expected };
    extend(rows, findings);
    const summaries = rows[0].map((tally, output) => summarize(tally, plan, 1, findings, output));
    const excesses = summaries.map((summary, output) => excess(stopping, output, summary, [rows[0][output]]));
    const tooWide = largest(excesses);
    if (tooWide <= 1 || to === stopping.maxEvaluations) {
      return { estimates: judged(summaries, excesses), tallies: rows[0], units: to, findings };
    }
    expected = Math.min(to * tooWide * tooWide, stopping.maxEvaluations);
    [from, to] = [to, nextSamples(stopping, to, tooWide)];
  }
}

function meansOf(rows: Tally[][], output: number): Tally {
  const means = new Tally();
  for (const row of rows) means.addMeanOf(row[output]);
  return means;
}

function* withMorePoints(plan: Plan, set: NonNullable<Plan['set']>, stopping: Stopping): Course {
  const { units } = plan;
  const first = set.isDivisible ? firstPoints(stopping, set.size, units) : set.size;
  checkAffordable(stopping, first * units);
  const most = Math.min(set.size * units, stopping.maxEvaluations);
  const rows: Tally[][] = [];
  let observations: Observation[] = [];
  checkMemory(units * TALLY_BYTES, `A tolerance on ${units} replications`);
  for (let from = 0, to = first, expected = most; ;) {
    const piece = { from: 0, to: units, points: { from, to } };
    const findings = yield { piece, before: from * units, after: to * units, expected };
    checkMemory(units * findings.rows[0].length * TALLY_BYTES, 'A tally for each output of each replication');
    extend(rows, findings);
    const means = rows[0].map((_, output) => meansOf(rows, output));
    observations = poolObservations(observations, findings.observations);
    const summaries = means.map((tally, output) => summarize(tally, plan, to, { ...findings, observations }, output));
    const excesses = summaries.map((summary, output) => {
      const tallies = rows.map((row) => row[output]);
      return excess(stopping, output, summary, tallies);
    });
    const tooWide = largest(excesses);
    const next = Math.min(2 * to, set.size);
    if (tooWide <= 1 || next === to || next * units > most) {
      return { estimates: judged(summaries, excesses), tallies: means, replications: rows, units, findings };
    }
    // The error of a good point set falls about as 1/n.
    expected = Math.min(to * units * tooWide, most);
    [from, to] = [to, next];
  }
}

export function courseOf(plan: Plan): Course {
  if (!plan.stopping) return inOneRound(plan);
  return plan.set ? withMorePoints(plan, plan.set, plan.stopping) : withMoreSamples(plan, plan.stopping);
}
