// The course of an estimate: which pieces are evaluated, round after round, and what they add up to. It calls no
// model, so the same course runs on the caller's thread and over background threads.
import { studentHalfWidth } from '../math/quantiles.js';
import { checkMemory } from '../support/memory.js';
import type { Findings, Piece } from './evaluate.js';
import type { Plan } from './experiment.js';
import { checkAffordable, countsAgree, firstPoints, Judge, nextSamples, type Stopping } from './stopping.js';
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
  /** The samples or replications that were used. */
  readonly units: number;
  /** Those of the last round. */
  readonly findings: Findings;
}

export type Course = Generator<Round, Outcome, Findings>;

/** The estimate from a tally of samples, or of the means of replications. */
export function summarize(tally: Tally, evaluationsPerUnit: number, level: number): Estimate {
  const { count, mean, standardError } = tally.moments();
  const halfWidth = studentHalfWidth(count - 1, level) * standardError;
  return {
    mean,
    standardError,
    interval: [mean - halfWidth, mean + halfWidth],
    evaluations: count * evaluationsPerUnit,
  };
}

function* inOneRound({ units, set, level }: Plan): Course {
  const perUnit = set?.size ?? 1;
  const total = units * perUnit;
  const findings = yield { piece: { from: 0, to: units }, before: 0, after: total, expected: total };
  const tallies = findings.rows[0].map((part) => Tally.of([part]));
  return { estimates: tallies.map((tally) => summarize(tally, perUnit, level)), tallies, units, findings };
}

/** Adds a round's tallies to those of the rounds before. */
function extend(rows: Tally[][], findings: Findings): void {
  findings.rows.forEach((row, r) => {
    rows[r] ??= row.map(() => new Tally());
    row.forEach((part, output) => rows[r][output].append(part));
  });
}

function judged(estimates: Estimate[], excesses: number[]): Estimate[] {
  return estimates.map((estimate, output) => ({ ...estimate, converged: excesses[output] <= 1 }));
}

const largest = (values: number[]): number => values.reduce((most, value) => Math.max(most, value));

function* withMoreSamples({ units, level }: Plan, stopping: Stopping): Course {
  checkAffordable(stopping, units);
  const rows: Tally[][] = [];
  for (let from = 0, to = units, expected = stopping.maxEvaluations; ;) {
    const findings = yield { piece: { from, to }, before: from, after: to, expected };
    extend(rows, findings);
    const estimates = rows[0].map((tally) => summarize(tally, 1, level));
    const quantile = studentHalfWidth(to - 1, level);
    const excesses = estimates.map((estimate, output) =>
      new Judge(stopping).excess(estimate, quantile * estimate.standardError, [rows[0][output]], false),
    );
    const tooWide = largest(excesses);
    if (tooWide <= 1 || to === stopping.maxEvaluations) {
      return { estimates: judged(estimates, excesses), tallies: rows[0], units: to, findings };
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

function* withMorePoints({ units, level }: Plan, set: NonNullable<Plan['set']>, stopping: Stopping): Course {
  const first = set.isDivisible ? firstPoints(stopping, set.size, units) : set.size;
  checkAffordable(stopping, first * units);
  const most = Math.min(set.size * units, stopping.maxEvaluations);
  const quantile = studentHalfWidth(units - 1, level);
  const rows: Tally[][] = [];
  const judges: Judge[] = [];
  checkMemory(units * TALLY_BYTES, `A tolerance on ${units} replications`);
  for (let from = 0, to = first, expected = most; ;) {
    const piece = { from: 0, to: units, points: { from, to } };
    const findings = yield { piece, before: from * units, after: to * units, expected };
    checkMemory(units * findings.rows[0].length * TALLY_BYTES, 'A tally for each output of each replication');
    extend(rows, findings);
    const means = rows[0].map((_, output) => meansOf(rows, output));
    const estimates = means.map((tally) => summarize(tally, to, level));
    const excesses = estimates.map((estimate, output) => {
      const tallies = rows.map((row) => row[output]);
      const pointsMove = findings.firstCoordinates.length > 1;
      judges[output] ??= new Judge(stopping);
      const halfWidth = countsAgree(means[output], tallies) ? 0 : quantile * estimate.standardError;
      return judges[output].excess(estimate, halfWidth, tallies, pointsMove);
    });
    const tooWide = largest(excesses);
    const next = Math.min(2 * to, set.size);
    if (tooWide <= 1 || next === to || next * units > most) {
      return { estimates: judged(estimates, excesses), tallies: means, units, findings };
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
