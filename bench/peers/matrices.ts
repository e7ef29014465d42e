// Matrices beside M4RI and GraphBLAS.
import { backend, BitMatrix, BooleanMatrix, configure, type Isa, type PackedMatrix, type Settings } from 'bitwalk';
import { digestOfMatrix } from '../answers.js';
import { repeatingAfter, type Sampler, takeTurns } from '../harness.js';
import { unfilledFactors } from '../inputs.js';
import { type Comparison, type Report, requireSame } from '../report.js';
import { withPeer } from './driver.js';

const SAMPLES = 9;
const PEER_NAMES = { m4ri: 'M4RI', graphblas: 'GraphBLAS' };
const { isa: bestIsa } = backend();

function using(settings: Settings, run: () => unknown): Sampler {
  return repeatingAfter(() => configure({ isa: bestIsa, threads: 1, ...settings }), run);
}

function compare(
  work: string,
  [name, job]: [keyof typeof PEER_NAMES, string],
  inputs: PackedMatrix[],
  run: () => PackedMatrix,
  isa: Isa = bestIsa,
): Promise<Comparison> {
  return withPeer(name, job, inputs, async (peer) => {
    const timings = await takeTurns({ bitwalk: using({ isa }, run), [PEER_NAMES[name]]: peer.sample }, SAMPLES);
    requireSame(work, digestOfMatrix(run()), await peer.answer());
    return { work, timings, note: peer.setting };
  });
}

function gf2Product(work: string, rows: number, depth: number, columns: number, isa?: Isa): Promise<Comparison> {
  const [a, b] = [BitMatrix.random(rows, depth, { seed: 1 }), BitMatrix.random(depth, columns, { seed: 2 })];
  const out = new BitMatrix(rows, columns);
  return compare(work, ['m4ri', 'multiply'], [a, b], () => a.multiply(b, { out }), isa);
}

export async function gf2Products(report: Report): Promise<void> {
  const rows: Comparison[] = [];
  for (const isa of bestIsa === 'avx512' ? ([bestIsa, 'avx2'] as const) : [bestIsa]) {
    for (const n of [4096, 8192, 16384]) rows.push(await gf2Product(`n = ${n}, ${isa}`, n, n, n, isa));
  }
  rows.push(await gf2Product('n = 4096, typescript', 4096, 4096, 4096, 'typescript'));
  report.add('GF(2) product', rows);
}

export async function smallProducts(report: Report): Promise<void> {
  const rows: Comparison[] = [];
  for (const [m, k, n] of [
    [32, 32, 32],
    [64, 64, 64],
    [256, 256, 256],
    [100_000, 64, 64],
    [64, 100_000, 64],
  ]) {
    rows.push(await gf2Product(`${m} × ${k} by ${k} × ${n}`, m, k, n));
  }
  report.add('small and thin GF(2) products', rows);
}

export async function otherGf2Work(report: Report): Promise<void> {
  const [a, out] = [1, 2].map((seed) => BitMatrix.random(8192, 8192, { seed }));
  report.add('n = 8192', [
    await compare('transpose', ['m4ri', 'transpose'], [a], () => a.transpose({ out })),
    await compare('reduced row echelon form', ['m4ri', 'echelon'], [a], () => a.rowEchelon().matrix),
  ]);
}

export async function booleanProducts(report: Report): Promise<void> {
  const rows: Comparison[] = [];
  for (const density of [0.01, 0.0005]) {
    const [a, b, out] = [1, 2, 3].map((seed) => BooleanMatrix.random(8192, 8192, { density, seed }));
    rows.push(await compare(`density ${density}`, ['graphblas', 'multiply'], [a, b], () => a.multiply(b, { out })));
  }
  report.add('Boolean product, n = 8192', rows);
}

export async function ownRatios(report: Report): Promise<void> {
  const n = 8192;
  const [a, b, out] = [1, 2, 3].map((seed) => BitMatrix.random(n, n, { seed }));
  const [x, y] = unfilledFactors(n);
  const z = new BooleanMatrix(n, n);
  const products = { 'GF(2)': () => a.multiply(b, { out }), Boolean: () => x.multiply(y, { out: z }) };
  const rings = { 'GF(2)': using({}, products['GF(2)']), Boolean: using({}, products.Boolean) };
  report.add('dense product', [{ work: `n = ${n}`, timings: await takeTurns(rings, 2 * SAMPLES) }]);
  const rows: Comparison[] = [];
  for (const [work, run] of Object.entries(products)) {
    const threads = { 'two threads': using({ threads: 2 }, run), 'one thread': using({}, run) };
    rows.push({ work, timings: await takeTurns(threads, 2 * SAMPLES) });
  }
  report.add(`dense product, n = ${n}`, rows);
}
