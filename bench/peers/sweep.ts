// Speed against size, and each product's share of its instruction's peak: npm run bench -- sweep [small] [large] [peaks] [--publish]
import { BitMatrix, BooleanMatrix, configure, type Isa } from 'bitwalk';
import { usableIsas } from '../../dist/modules/kernels/backend.js';
import { describeMachine, formatTable, repeatingAfter, type Sampler, takeTurns, type Timing } from '../harness.js';
import { unfilledFactors } from '../inputs.js';
import { chosenParts, saveRun } from '../results.js';
import { describePeers, withPeer } from './driver.js';

export interface SizeRow {
  n: number;
  timings: Record<string, Timing>;
}

export interface PeakRow {
  work: string;
  n: number;
  product: Timing;
  instruction: string;
  /** The time of a bare loop of the instruction, and the bit multiply-adds that the loop stands for. */
  peak: Timing;
  peakOperations: number;
}

/** Two parts, because the build of M4RI that is fastest on one may not be on the other. */
const SIZES = { small: [64, 128, 256, 512], large: [1024, 2048, 4096, 8192, 16384] };
const LARGEST_IN_TYPESCRIPT = 4096;
const PEAK_SIZE = 8192;
const ISA_NAMES: Record<Isa, string> = {
  avx512: 'AVX-512',
  avx2: 'AVX2',
  neon: 'NEON',
  portable: 'portable',
  typescript: 'TypeScript',
};
/** The instruction that limits each product, by its job in drivers/peak.cc. */
const PEAK_JOBS = {
  'GF(2), AVX-512': 'affine',
  'Boolean, AVX-512': 'lookup',
  'GF(2), AVX2': 'load',
  'Boolean, AVX2': 'load',
} as const;
const INSTRUCTIONS = { affine: '`vgf2p8affineqb`', lookup: '`vpermb`', load: 'a 32-byte load' };
const isas = usableIsas();

function productsOf(n: number): { a: BitMatrix; b: BitMatrix; ours: Record<string, Sampler> } {
  const [a, b, out] = [1, 2, 3].map((seed) => BitMatrix.random(n, n, { seed }));
  const [x, y] = unfilledFactors(n);
  const z = new BooleanMatrix(n, n);
  const gf2 = (): unknown => a.multiply(b, { out });
  const on = (isa: Isa, run: () => unknown): Sampler => repeatingAfter(() => configure({ isa, threads: 1 }), run);
  const ours: Record<string, Sampler> = {};
  for (const isa of isas) {
    if (isa !== 'typescript' || n <= LARGEST_IN_TYPESCRIPT) ours[`GF(2), ${ISA_NAMES[isa]}`] = on(isa, gf2);
    if (isa === isas[0]) ours[`Boolean, ${ISA_NAMES[isa]}`] = on(isa, () => x.multiply(y, { out: z }));
  }
  return { a, b, ours };
}

const speed = (operations: number, { median }: Timing): string => (operations / median / 1e9).toPrecision(3);

async function sweep(sizes: number[]): Promise<object> {
  const rows: SizeRow[] = [];
  for (const n of sizes) {
    const { a, b, ours } = productsOf(n);
    const timings = await withPeer('m4ri', 'multiply', [a, b], (peer) =>
      takeTurns({ ...ours, 'GF(2), M4RI': peer.sample }, 5),
    );
    rows.push({ n, timings });
  }
  const lines = Object.keys(rows[0].timings).map((name) => [
    name,
    ...rows.map(({ n, timings }) => (name in timings ? speed(n ** 3, timings[name]) : '')),
  ]);
  console.log(`\n${formatTable(['n', ...sizes.map(String)], lines)}`);
  return { peers: { M4RI: describePeers().M4RI }, rows };
}

async function peaks(): Promise<object> {
  const rows: PeakRow[] = [];
  const { ours } = productsOf(PEAK_SIZE);
  for (const [work, job] of Object.entries(PEAK_JOBS).filter(([product]) => product in ours)) {
    await withPeer('peak', job, [], async (peer) => {
      const { product, peak } = await takeTurns({ product: ours[work], peak: peer.sample }, 15);
      rows.push({
        work,
        n: PEAK_SIZE,
        product,
        instruction: INSTRUCTIONS[job],
        peak,
        peakOperations: Number(peer.setting),
      });
    });
  }
  const lines = rows.map(({ work, n, product, instruction, peak, peakOperations }) => {
    const share = n ** 3 / product.median / (peakOperations / peak.median);
    return [work, instruction, speed(peakOperations, peak), speed(n ** 3, product), `${Math.round(100 * share)}%`];
  });
  console.log(`\n${formatTable([`n = ${PEAK_SIZE}`, 'instruction', 'peak', 'product', 'share'], lines)}`);
  return { rows };
}

console.log(`${describeMachine()}. One thread, in 10¹² bit multiply-adds a second.`);
const parts = { small: () => sweep(SIZES.small), large: () => sweep(SIZES.large), peaks };
for (const [name, run] of chosenParts(parts)) saveRun(`sweep-${name}`, { unit: 'ms', ...(await run()) });
