// Watches the heap of a process of its own, where V8 optimizes the built package as it would for a user.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';

const PROGRAM = `
  import { getHeapStatistics } from 'node:v8';
  import * as api from 'bitwalk/processes';
  const stream = new api.MRG32k3a();
  const clock = new api.GammaProcess(0, 1, 0.3, stream);
  const processes = [
    ...[0.1, 0.5, 1.5].map((sigma) => new api.CIRProcess(2, 0.8, 0.5, sigma, stream)),
    new api.VarianceGammaProcess(0, new api.BrownianMotionPCA(0, -0.1, 0.2, stream), clock),
    new api.GeometricBrownianMotion(100, 0.05, 0.2, stream),
    new api.GammaProcessPCA(0, 1, 0.3, stream),
  ];
  const [paths, steps] = [500, 8];
  const out = new Float64Array(paths * (steps + 1));
  const bytesPerStep = (process) => {
    const before = getHeapStatistics().used_heap_size;
    process.generatePaths(paths, { out });
    return (getHeapStatistics().used_heap_size - before) / paths / steps;
  };
  // CIR solves one step in some hundreds, too few for V8 to optimize the solver in the rounds below.
  for (let i = 0; i < 8000; i++) api.noncentralChiSquareQuantile(i % 2 ? 0.7 : 6, i % 120, stream.nextDouble());
  for (const process of processes) {
    process.setObservationTimes(1 / steps, steps);
    const rounds = Array.from({ length: 40 }, () => bytesPerStep(process));
    console.log(process.constructor.name, rounds.slice(-9).sort((a, b) => a - b)[4]);
  }`;

test('generatePaths into a given array puts no numbers on the heap', () => {
  const flags = [
    '--no-concurrent-recompilation',
    '--no-concurrent-osr',
    '--min-semi-space-size=32',
    '--input-type=module',
  ];
  const lines = execFileSync(process.execPath, [...flags, '-e', PROGRAM], { encoding: 'utf8' })
    .trim()
    .split('\n');
  expect(lines).toHaveLength(6);
  // One number takes 16 bytes. What is left comes from the call itself and from the measuring.
  expect(lines.filter((line) => !(Math.abs(line.split(' ')[1]) < 2))).toEqual([]);
});
