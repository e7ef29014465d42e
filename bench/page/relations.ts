// The figures of closures and powers.
import { formatTime } from '../harness.js';
import type { ScaleRow } from '../scale.js';
import { between, matchTable, oursIn } from './ratios.js';
import type { Runs } from './runs.js';
import { type Blocks, distinct, range } from './text.js';

interface Sweep {
  name: string;
  kind: string;
  /** A call that was stopped or refused has no time. */
  costs: { exponent: number; ms: number | null }[];
}

const QUICK_MS = 1000;

function closures(runs: Runs): string[] {
  const listed = runs.comparisons('peers-libraries');
  const large = runs.rows<ScaleRow>('scale-packages', 'scale-closures');
  const times = (part: string): string => range(runs.comparisons(`peers-${part}`).map((row) => oursIn(row).median));
  return [
    `On the public graphs, a closure takes ${times('closure')}, and \`exactWalks(3)\` ${times('cubes')}.`,
    matchTable([
      ['Closure, with every target listed', 'Boost', between(listed, 'bitwalk', 'Boost')],
      ['The same', 'graphology', between(listed, 'bitwalk', 'graphology')],
      ['Large closures on two threads', 'one thread', between(large, '2', '1')],
    ]),
  ];
}

function everyK(runs: Runs): string[] {
  const { limitMs, sweeps } = runs.get<{ limitMs: number; sweeps: Sweep[] }>('every-k');
  const calls = sweeps.flatMap(({ name, kind, costs }) =>
    costs.map(({ exponent, ms }) => ({ name, call: `${kind}(${2n ** BigInt(exponent)})`, ms: ms ?? Infinity })),
  );
  const graphsOf = (some: typeof calls): number => distinct(some.map(({ name }) => name)).length;
  const [all, slow] = [graphsOf(calls), graphsOf(calls.filter(({ ms }) => ms >= QUICK_MS))];
  const { name, call, ms } = calls.reduce((a, b) => (b.ms > a.ms ? b : a));
  const outcome = Number.isFinite(ms)
    ? `takes ${formatTime(ms)}`
    : `was stopped at ${formatTime(limitMs)} or at the memory limit`;
  return [
    `On ${all - slow} of ${all} graphs, every call takes under ${formatTime(QUICK_MS)}. The slowest, \`${call}\` on ${name}, ${outcome}.`,
  ];
}

export const RELATIONS: Blocks = { closures, 'every-k': everyK };
