// Each kernel and graph job on every usable backend, on one thread: npm run bench -- [--short] [--json] [--publish] [FILTER]
import { parseArgs } from 'node:util';
import { BitMatrix, BitVector, BooleanMatrix, configure, type Isa, type PackedMatrix, Relation } from 'bitwalk';
import { usableIsas } from '../dist/modules/kernels/backend.js';
import { digestOfMatrix, digestOfRelation, digestOfWords } from './answers.js';
import { freshGraph, loadGraphs, unfilledFactors } from './inputs.js';
import { type Comparison, Report, requireSame } from './report.js';
import { saveRun } from './results.js';
import { onFreshInput, repeating, type Sampler, takeTurns } from './turns.js';

type Result = PackedMatrix | BitVector | Relation | Uint32Array | number;
type Work = [name: string, run: () => Result, sampler?: Sampler];

const { values: flags, positionals } = parseArgs({
  options: { short: { type: 'boolean' }, json: { type: 'boolean' }, publish: { type: 'boolean' } },
  allowPositionals: true,
});

function digestOf(result: Result): string {
  if (typeof result === 'number') return String(result);
  if (result instanceof Relation) return digestOfRelation(result);
  if (result instanceof Uint32Array) return digestOfWords(result);
  return result instanceof BitVector ? digestOfWords(result.toWords()) : digestOfMatrix(result);
}

function matrixWork(): Work[] {
  const n = 4096;
  const [a, b, out] = [1, 2, 3].map((seed) => BitMatrix.random(n, n, { seed }));
  const [dense, thin] = unfilledFactors(n);
  const sparse = BooleanMatrix.random(n, n, { density: 0.01, seed: 1 });
  const booleanOut = new BooleanMatrix(n, n);
  const small = BooleanMatrix.random(1024, 1024, { seed: 1 });
  const vector = new BitVector(BitMatrix.random(1, n, { seed: 4 }).toWords());
  const [x, y] = [1, 2].map((seed) => new BitVector(BitMatrix.random(1, 1e6, { seed }).toWords()));
  const [both, either] = [x.clone(), x.clone()];
  return [
    ['GF(2) product, n = 4096', () => a.multiply(b, { out })],
    ['Boolean product, dense, n = 4096', () => dense.multiply(thin, { out: booleanOut })],
    ['Boolean product, density 0.01, n = 4096', () => sparse.multiply(sparse, { out: booleanOut })],
    ['transpose, n = 4096', () => a.transpose({ out })],
    ['matrix times vector, n = 4096', () => a.multiply(vector)],
    ['row echelon form, n = 4096', () => a.rowEchelon().matrix],
    ['countProduct, n = 1024', () => small.countProduct(small)],
    ['AND in place, 10⁶ bits', () => both.selfAnd(y)],
    ['OR in place, 10⁶ bits', () => either.selfOr(y)],
    ['XOR twice in place, 10⁶ bits', () => x.selfXor(y).selfXor(y)],
    ['NOT twice in place, 10⁶ bits', () => x.selfNot().selfNot()],
    ['count, 10⁶ bits', () => x.count()],
  ];
}

async function graphWork(): Promise<Work[]> {
  const [[, edges]] = await loadGraphs(['debian-depends']);
  const graph = freshGraph(edges);
  return [
    [
      'closure, debian-depends',
      () => graph.closure(),
      onFreshInput(
        () => freshGraph(edges),
        (fresh) => fresh.closure(),
      ),
    ],
    ['withinHops(3), debian-depends', () => graph.withinHops(3)],
    ['exactWalks(3), debian-depends', () => graph.exactWalks(3)],
  ];
}

const report = new Report(flags.json ?? false);
const isas = usableIsas();
const rows: Comparison[] = [];
for (const [work, run, ownSampler] of [...matrixWork(), ...(await graphWork())]) {
  if (!work.includes(positionals[0] ?? '')) continue;
  const on = <T>(isa: Isa, action: () => T): T => {
    configure({ isa, threads: 1 });
    return action();
  };
  requireSame(work, ...isas.map((isa) => digestOf(on(isa, run))));
  const samplers = isas.map((isa): [Isa, Sampler] => {
    const sampler = ownSampler ?? repeating(run);
    return [isa, () => on(isa, sampler)];
  });
  rows.push({ work, timings: await takeTurns(Object.fromEntries(samplers), flags.short ? 3 : 11) });
}
report.add('one thread', rows);
report.end();
saveRun(['kernels', ...positionals].join('-'), { unit: 'ms', sections: report.sections });
