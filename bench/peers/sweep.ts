// Speed against size, and each product's share of its instruction's peak: npm run bench:sweep -- [CHART.svg]
import { writeFileSync } from 'node:fs';
import { BitMatrix, BooleanMatrix, configure, type Isa } from 'bitwalk';
import { usableIsas } from '../../dist/modules/kernels/backend.js';
import { renderChart } from '../../dist/modules/plot/chart.js';
import { describeMachine, formatSpread, formatTable, type Timing } from '../harness.js';
import { unfilledFactors } from '../inputs.js';
import { repeating, type Sampler, takeTurns } from '../turns.js';
import { withPeer } from './driver.js';

const SIZES = [64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384];
const LARGEST_IN_TYPESCRIPT = 8192;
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
};
const isas = usableIsas();

function productsOf(n: number): { a: BitMatrix; b: BitMatrix; ours: Record<string, Sampler> } {
  const [a, b, out] = [1, 2, 3].map((seed) => BitMatrix.random(n, n, { seed }));
  const [x, y] = unfilledFactors(n);
  const z = new BooleanMatrix(n, n);
  const gf2 = (): unknown => a.multiply(b, { out });
  const on = (isa: Isa, run: () => unknown): Sampler => repeating(run, () => configure({ isa, threads: 1 }));
  const ours: Record<string, Sampler> = {};
  for (const isa of isas) {
    if (isa !== 'typescript' || n <= LARGEST_IN_TYPESCRIPT) ours[`GF(2), ${ISA_NAMES[isa]}`] = on(isa, gf2);
    if (isa === isas[0]) ours[`Boolean, ${ISA_NAMES[isa]}`] = on(isa, () => x.multiply(y, { out: z }));
  }
  return { a, b, ours };
}

/** In 10¹² bit multiply-adds a second. */
const speed = (operations: number, { median }: Timing): number => operations / median / 1e9;
const short = (value: number): string => String(Number(value.toPrecision(3)));

const speeds = new Map<string, number[]>();
for (const n of SIZES) {
  const { a, b, ours } = productsOf(n);
  const timings = await withPeer('m4ri', 'multiply', [a, b], (peer) =>
    takeTurns({ ...ours, 'GF(2), M4RI': peer.sample }, 5),
  );
  for (const [name, timing] of Object.entries(timings))
    speeds.set(name, [...(speeds.get(name) ?? []), speed(n ** 3, timing)]);
}
console.log(`${describeMachine()}. One thread, in 10¹² bit multiply-adds a second.\n`);
const bySize = [...speeds].map(([name, values]) => [
  name,
  ...SIZES.map((_, i) => (i < values.length ? short(values[i]) : '')),
]);
console.log(formatTable(['n', ...SIZES.map(String)], bySize));

const shares: string[][] = [];
const { ours } = productsOf(PEAK_SIZE);
for (const [name, job] of Object.entries(PEAK_JOBS).filter(([product]) => product in ours)) {
  await withPeer('peak', job, [], async (peer) => {
    const timings = await takeTurns({ product: ours[name], peak: peer.sample }, 15);
    const [reached, peak] = [speed(PEAK_SIZE ** 3, timings.product), speed(Number(peer.setting), timings.peak)];
    const share = `${Math.round((100 * reached) / peak)}%`;
    shares.push([
      name,
      job,
      `${short(peak)} ${formatSpread(timings.peak)}`,
      `${short(reached)} ${formatSpread(timings.product)}`,
      share,
    ]);
  });
}
console.log(`\n${formatTable([`n = ${PEAK_SIZE}`, 'instruction', 'peak', 'product', 'share'], shares)}`);

if (process.argv[2]) {
  const chart = renderChart({
    title: 'Dense n × n bit-matrix products, one thread',
    subtitle: `${describeMachine()}; higher is faster`,
    x: { label: 'n', scale: 'log', ticks: SIZES, range: [50, 20_000], formatTick: String },
    y: { label: 'trillion bit multiply-adds a second', scale: 'log' },
    series: [...speeds].map(([name, y]) => {
      return { name, kind: 'line+markers', x: SIZES.slice(0, y.length), y, dashed: name.includes('M4RI') };
    }),
  });
  writeFileSync(process.argv[2], chart);
}
