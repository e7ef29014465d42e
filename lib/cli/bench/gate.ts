// Holds a run's gains over the fallback against those of a baseline.
import type { Isa } from '../../kernels/backend.js';
import { failure } from '../../support/errors.js';
import type { Baseline } from './baseline.js';
import type { Row, Setting } from './run.js';

/** The share of its gain that a row must keep. docs/benchmark.md gives the reasons. */
const KEPT_SHARE = 1 / 2;
const KEPT_SHARE_ELSEWHERE = 1 / 3;

export interface Check {
  work: string;
  isa: Isa;
  gain: number;
  /** The baseline's backend that this one is held against, and its gain. */
  against: Isa;
  expected: number;
  lost: boolean;
}

type Place = Pick<Setting, 'cpu' | 'platform' | 'node'>;
type RowName = Pick<Row, 'work' | 'onGraph'>;

const majorOf = (version: string): string => version.split('.')[0];
const listOf = (rows: RowName[]): string => rows.map(({ work }) => work).join('; ');

/** What differs that moves gains by itself: the CPU, the compiler of the core, or that of the fallback. */
function differences(then: Place, now: Place): string[] {
  const facts = [
    ['another kind of CPU', then.cpu, now.cpu],
    ['another platform', then.platform, now.platform],
    ['another Node', majorOf(then.node), majorOf(now.node)],
  ];
  return facts
    .filter(([, before, here]) => before !== here)
    .map(([what, before, here]) => `The baseline is from ${what}: ${before}, and this is ${here}.`);
}

export class Gate {
  /** What the reader must know of this comparison. */
  readonly notes: string[];
  readonly keptShare: number;
  /** The baseline's gains, for the rows that can be compared. */
  readonly #expected = new Map<string, Row['gains']>();
  /** Each backend of this run, and the baseline's that it must keep up with. */
  readonly #pairs: [Isa, Isa][];

  /**
   * It needs no measurements, so a useless baseline is refused before any are made. `suite` has all the rows of this
   * version, of which `chosen` will run, and `usable` has the backends that could be in use, whichever is forced.
   */
  constructor(baseline: Baseline, now: Setting, usable: Isa[], suite: RowName[], chosen = suite) {
    this.notes = differences(baseline, now);
    this.keptShare = this.notes.length > 0 ? KEPT_SHARE_ELSEWHERE : KEPT_SHARE;
    if (this.notes.length > 0) this.notes.push('So only a gain that falls below a third counts as lost.');

    // Another CPU is not to blame for an instruction set that it lacks. The same one should still have it.
    const natives: Isa[] = baseline.isas.slice(0, -1);
    const isSameCpu = baseline.cpu === now.cpu && baseline.platform === now.platform;
    const best = isSameCpu ? natives[0] : (natives.find((isa) => usable.includes(isa)) ?? natives[natives.length - 1]);
    const [inUse, ...slower] = now.isas;
    this.#pairs = [
      [inUse, best],
      ...slower.filter((isa) => natives.includes(isa)).map((isa): [Isa, Isa] => [isa, isa]),
    ];
    if (inUse !== natives[0] || best !== inUse) {
      this.notes.push(`The baseline used ${natives[0]}. This run uses ${inUse}, held against the gains of ${best}.`);
    }
    this.#matchRows(baseline, now, suite, chosen);
  }

  check(rows: Pick<Row, 'work' | 'gains'>[]): Check[] {
    return rows.flatMap(({ work, gains }) => {
      const before = this.#expected.get(work);
      if (!before) return [];
      return this.#pairs.map(([isa, against]) => {
        const [gain, expected] = [gains[isa] as number, before[against] as number];
        // The fallback's gain is 1 by definition, with no noise to allow for.
        const lost = gain < expected * (isa === 'typescript' ? 1 : this.keptShare);
        return { work, isa, gain, against, expected, lost };
      });
    });
  }

  #matchRows(baseline: Baseline, now: Setting, suite: RowName[], chosen: RowName[]): void {
    const isSameGraph = baseline.graph.digest === now.graph.digest;
    const saved = new Map(baseline.rows.map(({ work, gains }) => [work, gains]));
    const [added, onOtherGraph]: RowName[][] = [[], []];
    for (const row of chosen) {
      const gains = saved.get(row.work);
      if (!gains) added.push(row);
      else if (row.onGraph && !isSameGraph) onOtherGraph.push(row);
      else this.#expected.set(row.work, gains);
    }
    const gone = baseline.rows.filter(({ work }) => !suite.some((row) => row.work === work));
    if (baseline.bitwalk !== now.bitwalk) this.notes.push(`The baseline is from bitwalk ${baseline.bitwalk}.`);
    const leftOut: [string, RowName[]][] = [
      [`the baseline has another graph (${baseline.graph.name})`, onOtherGraph],
      ['the baseline lacks them', added],
      ['only the baseline has them', gone],
    ];
    const causes = leftOut.filter(([, rows]) => rows.length > 0);
    this.notes.push(...causes.map(([cause, rows]) => `Not compared, since ${cause}: ${listOf(rows)}.`));
    if (this.#expected.size > 0) return;
    throw failure('BITWALK_BAD_FILE', `No row can be compared, since ${causes[0][0]}; save a new baseline.`);
  }
}
