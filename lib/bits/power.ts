// Powers of a square matrix. Results are new, and operands stay as they are.
import { BOOLEAN, type Ring } from '../kernels/kernels.js';
import { newMatrix, newSparseMatrix } from '../memory/matrices.js';
import type { MatrixView } from '../kernels/view.js';
import { sameCells } from '../support/cells.js';
import { failure } from '../support/errors.js';
import { noProgress, partOf, type Progress } from '../support/progress.js';
import { formatCount } from '../support/text.js';
import { InnerNodes } from './inner-nodes.js';
import { multiplyInto, pickBudget } from './product.js';
import { checkRoomFor, copyOf, countOnes, withDiagonal } from './whole.js';

/** A running product that takes turns between two arrays, and never writes to the matrix that it starts from. */
class RunningPower {
  readonly #ring: Ring;
  readonly #base: MatrixView;
  #spare: MatrixView | undefined;
  value: MatrixView;

  constructor(ring: Ring, base: MatrixView) {
    this.#ring = ring;
    this.#base = this.value = base;
  }

  /** value = factor·value. Returns whether that changed it. */
  multiplyBy(factor: MatrixView, progress: Progress): boolean {
    const previous = this.value;
    this.value = this.#spare ?? newMatrix(previous.rows, previous.columns);
    multiplyInto(this.#ring, this.value, factor, previous, progress);
    this.#spare = previous === this.#base ? undefined : previous;
    return !sameCells(this.value.cells, previous.cells);
  }

  result(): MatrixView {
    return this.value === this.#base ? copyOf(this.value) : this.value;
  }
}

/** Going over to the inner nodes costs up to two products, which fewer squarings than this may not repay. */
const LEAST_SQUARINGS_OF_INNER_NODES = 6;

/**
 * Binary exponentiation from the top bit down, so that the odd steps multiply by `a` itself, which may be sparse.
 * It stops early if the powers stop changing or are seen to repeat, and leaves out the nodes that long walks avoid.
 */
export function power(ring: Ring, a: MatrixView, exponent: bigint, progress = noProgress): MatrixView {
  if (exponent === 0n) return withDiagonal(newSparseMatrix(a.rows, a.rows));
  checkRoomFor(exponent > 2n ? 2 : 1, a, 'A power');
  const bits = exponent.toString(2);
  const running = new RunningPower(ring, a);
  const stepPicks = exponent > 3n ? countOnes(a) + a.rows : Infinity;
  const densePicks = pickBudget(ring, a) * a.rows;
  // An m for which a^m is its own square. From m on, the powers repeat every m steps.
  let repeatsEvery: bigint | undefined;
  const inner = ring === BOOLEAN ? new InnerNodes(a) : undefined;
  for (let place = 1, reached = 1; place < bits.length; place++) {
    if (bits.length - place >= LEAST_SQUARINGS_OF_INNER_NODES && inner?.areFewIn(running.value)) {
      const between = exponent - 2n * BigInt(reached);
      const rest = partOf(progress, (place - 1) / (bits.length - 1), 1);
      return inner.join(running.value, (smaller, part) => power(ring, smaller, between, part), rest);
    }
    const odd = Number(bits[place]);
    const stage = partOf(progress, (place - 1) / (bits.length - 1), place / (bits.length - 1));
    // Powers fill in, so doubling by sparse steps can cost less than one squaring.
    const stepsCost = reached * stepPicks;
    let steps = odd;
    let stepping = stage;
    if (stepsCost < densePicks && stepsCost < countOnes(running.value)) {
      steps += reached;
    } else {
      const changed = running.multiplyBy(running.value, partOf(stage, 0, 1 / (1 + odd)));
      if (!changed && !bits.includes('1', place)) break;
      if (!changed) repeatsEvery ??= exponent >> BigInt(bits.length - place);
      stepping = partOf(stage, 0.5, 1);
    }
    for (let step = 0; step < steps; step++) {
      if (!running.multiplyBy(a, partOf(stepping, step / steps, (step + 1) / steps))) return running.result();
    }
    // The steps changed it, so this is no fixed point. Starting again with a short exponent pays if most bits are to come.
    if (repeatsEvery !== undefined && steps > 0 && bits.length > 2 * place + 2) {
      return power(ring, a, repeatsEvery + (exponent % repeatsEvery), partOf(progress, place / (bits.length - 1), 1));
    }
    reached = 2 * reached + odd;
  }
  return running.result();
}

/** Up to this many squarings, looking for a cycle is not worth a third matrix. */
const SQUARINGS_WITHOUT_CHECKPOINT = 64;
/** More squarings than this would take too long, so they are made only if the squares repeat. */
const MOST_SQUARINGS = 1_000_000;
/** The bit products to spend on waiting for them to: some seconds' worth. */
const REPEAT_SEARCH_WORK = 2 ** 40;

/**
 * Squares `times` times. The squares repeat in the end. Brent's method finds how often, by comparing each with a
 * checkpoint that moves on after 1, 2, 4… squarings, and then all but the remainder of the squarings are left out.
 */
export function repeatedSquare(ring: Ring, a: MatrixView, times: number): MatrixView {
  let checkpoint = times > SQUARINGS_WITHOUT_CHECKPOINT ? a : undefined;
  checkRoomFor(checkpoint ? 3 : Math.min(times, 2), a, 'A power');
  const running = new RunningPower(ring, a);
  for (
    let left = times, sinceCheckpoint = 0, interval = 1;
    left > 0 && running.multiplyBy(running.value, noProgress);
  ) {
    left--;
    sinceCheckpoint++;
    if (
      checkpoint &&
      times > MOST_SQUARINGS &&
      sinceCheckpoint > SQUARINGS_WITHOUT_CHECKPOINT + REPEAT_SEARCH_WORK / (a.rows + 128) ** 3
    ) {
      const cause = `The squares of this matrix do not repeat within ${formatCount(sinceCheckpoint)} steps`;
      throw failure('BITWALK_LIMIT', `${cause}, so e can be at most ${formatCount(MOST_SQUARINGS)}.`);
    }
    if (checkpoint && sameCells(running.value.cells, checkpoint.cells)) {
      left %= sinceCheckpoint;
      checkpoint = undefined;
    } else if (checkpoint && sinceCheckpoint === interval) {
      checkpoint = copyOf(running.value);
      interval *= 2;
      sinceCheckpoint = 0;
    }
  }
  return running.result();
}
