// `bitwalk bench` without `--suite`: one random matrix is raised to a power in each way, and the results must agree.
import { BooleanMatrix } from '../../bits/matrix-classes.js';
import { copyOf } from '../../bits/whole.js';
import { viewOf } from '../../kernels/view.js';
import { backend, configure, type Isa } from '../../kernels/backend.js';
import { matrixBytes } from '../../memory/matrices.js';
import { failure } from '../../support/errors.js';
import { formatBytes, formatCount } from '../../support/text.js';
import { printJson, printLines } from '../output.js';
import { takeTurns, timeCalls } from './timing.js';
import { TraditionalMatrix } from './traditional.js';

export interface PowerFlags {
  size: number;
  power: number;
  warmups: number;
  reps: number;
  trad: boolean;
  tradWarmups: number;
  tradReps: number;
  density: number;
  seed: number;
  verbose: boolean;
  limit: number;
  json?: boolean;
  minSpeedup?: number;
}

type Way = 'traditional' | 'fallback' | 'native';

interface Outcome {
  /** The median milliseconds for one power. */
  timings: Record<Way, number | null>;
  checks: Record<string, boolean>;
  result: BooleanMatrix;
}

/** The matrix, a power's two arrays, and what is kept for comparing. */
const PACKED_MATRICES = 5;
const TRADITIONAL_MATRICES = 4;
const MOST_NAIVE_STEPS = 1e8;

function checkLimit({ size, trad, limit }: PowerFlags): void {
  const bytes = PACKED_MATRICES * matrixBytes(size, size) + (trad ? TRADITIONAL_MATRICES * 4 * size * size : 0);
  const maxBytes = Math.max(1, limit * 2 ** 20);
  configure({ maxBytes });
  if (bytes <= maxBytes) return;
  const remedy = trad ? 'raise it, lower --size or pass --no-trad' : 'raise it or lower --size';
  const cause = `A size of ${formatCount(size)} needs ${formatBytes(bytes)}, more than the --limit of ${limit} MiB`;
  throw failure('BITWALK_MEMORY_LIMIT', `${cause}; ${remedy}.`);
}

/** The median milliseconds, and the last result. */
async function time<Result>(run: () => Result, warmups: number, reps: number): Promise<[number, Result]> {
  let result: Result | undefined;
  const { power } = await takeTurns({ power: () => timeCalls(() => (result = run()), 1) }, reps, warmups);
  return [power.median, result as Result];
}

async function measure(matrix: BooleanMatrix, isa: Isa, flags: PowerFlags): Promise<Outcome> {
  const { power, size } = flags;
  const timePacked = (on: Isa): Promise<[number, BooleanMatrix]> => {
    configure({ isa: on });
    return time(() => matrix.power(power), flags.warmups, flags.reps);
  };
  const [fallback, result] = await timePacked('typescript');
  const outcome: Outcome = { timings: { traditional: null, fallback, native: null }, checks: {}, result };
  const { timings, checks } = outcome;
  if (isa !== 'typescript') {
    const [ms, native] = await timePacked(isa);
    timings.native = ms;
    checks['native power equals fallback'] = native.equals(result);
  }
  // However large the matrix, a few rows of one product are checked against the definition.
  const rows = Math.min(size, 4);
  const top = BooleanMatrix.fromView(
    copyOf(viewOf(result.view.cells.subarray(0, rows * result.view.stride), rows, size)),
  );
  checks['first rows of a product equal naive'] = top.multiply(matrix).equals(top.multiplyNaive(matrix));
  if (size ** 3 * (power + 1) <= MOST_NAIVE_STEPS && power <= 1000) {
    checks['product equals naive'] = matrix.multiply(result).equals(matrix.multiplyNaive(result));
    checks['power equals naive'] = result.equals(matrix.powerNaive(power));
  }
  if (flags.trad) {
    const traditional = TraditionalMatrix.from(matrix);
    const [ms, expected] = await time(() => traditional.power(power), flags.tradWarmups, flags.tradReps);
    timings.traditional = ms;
    checks['power equals traditional'] = expected.matches(result);
    checks['product equals traditional'] = traditional.multiply(expected).matches(matrix.multiply(result));
    checks['transpose equals traditional'] = traditional.transpose().matches(matrix.transpose());
  }
  return outcome;
}

function ratio(slow: number | null, fast: number | null): number | null {
  return slow === null || fast === null ? null : slow / fast;
}

const short = (value: number): number => Number(value.toPrecision(3));

function* describeOutcome(matrix: BooleanMatrix, outcome: Outcome, flags: PowerFlags): Generator<string> {
  const { size, power, density, seed } = flags;
  const { isa, threads } = backend();
  yield `Power ${power} of a ${size} × ${size} Boolean matrix, density ${density}, seed ${seed}`;
  yield `Kernels: ${isa}, up to ${threads} ${threads === 1 ? 'thread' : 'threads'}\n`;
  if (flags.verbose) yield* ['Matrix:', matrix.toString(), `\nPower ${power}:`, outcome.result.toString(), ''];
  for (const [check, passed] of Object.entries(outcome.checks)) yield `${passed ? 'ok    ' : 'FAILED'}  ${check}`;
  yield '';
  const timed = Object.entries(outcome.timings).filter((entry): entry is [Way, number] => entry[1] !== null);
  for (const [position, [way, ms]] of timed.entries()) {
    const ratios = timed.slice(0, position).map(([slower, itsMs]) => `${short(itsMs / ms)}× ${slower}`);
    yield `${way.padEnd(12)}${`${short(ms)} ms`.padStart(12)}   ${ratios.join(', ')}`.trimEnd();
  }
}

export async function runPower(flags: PowerFlags): Promise<void> {
  checkLimit(flags);
  const { size, power, density, seed, minSpeedup } = flags;
  const { isa, threads, reason } = backend();
  const matrix = BooleanMatrix.random(size, size, { density, seed });
  const outcome = await measure(matrix, isa, flags);
  const { timings, checks } = outcome;
  const ratios = {
    nativeOverFallback: ratio(timings.fallback, timings.native),
    nativeOverTraditional: ratio(timings.traditional, timings.native),
    fallbackOverTraditional: ratio(timings.traditional, timings.fallback),
  };
  if (flags.json) {
    const matrices = flags.verbose ? { matrix, result: outcome.result } : {};
    await printJson({ size, power, density, seed, isa, threads, checks, timings, ratios, ...matrices });
  } else {
    await printLines(describeOutcome(matrix, outcome, flags));
  }

  if (Object.values(checks).includes(false)) throw failure('BITWALK_INVALID_STATE', 'The results differ.');
  const speedup = ratios.nativeOverFallback;
  if (minSpeedup === undefined || (speedup !== null && speedup >= minSpeedup)) return;
  const found =
    speedup === null ? `is not in use${reason ? ` (${reason})` : ''}` : `is ${short(speedup)}× the fallback`;
  throw failure('BITWALK_LIMIT', `The native core ${found}, and --min-speedup is ${minSpeedup}.`);
}
