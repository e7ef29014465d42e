import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { buildSimulation } from '../../lib/cli/simulate/build.js';
import { MODELS } from '../../lib/cli/simulate/models.js';
import * as api from '../../lib/entries/processes.js';
import { CATALOGUE } from '../processes/catalogue.js';

const main = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const simulate = (line) => spawnSync(process.execPath, [main, 'simulate', ...line.split(' ')], { encoding: 'utf8' });

test('the CSV holds the paths of the library', () => {
  api.MRG32k3a.setPackageSeed(Array(6).fill(12345));
  const stream = Array.from({ length: 8 }, () => new api.MRG32k3a())[7];
  const process = new api.GeometricBrownianMotion(50, -0.1, 0.3, new api.BrownianMotionBridge(0, 0, 1, stream));
  const times = [0, 0.1, 0.2, 0.3, 0.4, 0.5];
  process.setObservationTimes(times);
  const rows = Array.from(process.generatePaths(2), (x, at) => `${Math.floor(at / 6)},${times[at % 6]},${x}\n`);
  const { stdout } = simulate(
    'geometric-brownian --method bridge --x0 50 --mu -0.1 --sigma 0.3 -n 2 -d 5 -T 0.5 --seed 7',
  );
  expect(stdout).toBe(`path,t,x\n${rows.join('')}`);
});

test('neighbouring seeds give independent paths', () => {
  const ends = Array.from(
    { length: 400 },
    (_, seed) => buildSimulation('brownian', { steps: 1, seed }).process.generatePath()[1],
  );
  const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
  // Four standard errors.
  expect(Math.abs(mean(ends))).toBeLessThan(0.2);
  expect(Math.abs(mean(ends.slice(1).map((end, seed) => end * ends[seed])))).toBeLessThan(0.2);
});

test('a volatility whose square overflows gives no NaN', () => {
  expect([...buildSimulation('cir', { steps: 2, sigma: [1e200] }).process.generatePath()]).toEqual([0.04, 0, 0]);
});

test('each coordinate, and an integral, has a column', () => {
  expect(simulate('multivariate-brownian --x0 1,2,3 --times 2,5').stdout).toMatch(
    /^path,t,x_0,x_1,x_2\n0,2,1,2,3\n0,5(,[^,]+){3}\n$/,
  );
  expect(simulate('ornstein-uhlenbeck --method integrated -d 1').stdout).toMatch(
    /^path,t,x,integral\n0,0,0,0\n0,1,.+,.+\n$/,
  );
});

test('--svg draws a line for each path', () => {
  const { stdout } = simulate('gamma -n 3 -d 16 --svg');
  expect(stdout).toMatch(/^<svg[^]*3 paths of gamma[^]*<\/svg>\n$/);
  expect(stdout.match(/d="M[^L"]+(L[^L"]+){16}"/g)).toHaveLength(3);
});

test('every class can be named, and every method runs', () => {
  for (const { name } of CATALOGUE.filter((entry) => entry.name !== 'CustomProcess'))
    expect(buildSimulation(name, {}).process.constructor.name).toBe(name);
  for (const [name, { methods }] of Object.entries(MODELS)) {
    for (const method of Object.keys(methods)) {
      const { process } = buildSimulation(name, { method, steps: 4 });
      expect(process.generatePath().every(Number.isFinite)).toBe(true);
      const isBridge = method.endsWith('bridge') && !method.includes('pca');
      expect(process.getArrayMappingCounterToIndex()[1], `${name} ${method}`).toBe(isBridge ? 4 : 1);
    }
  }
});

test('flags reach the parameters of their names', () => {
  for (const [name, { defaults }] of Object.entries(MODELS).filter(([name]) => !name.startsWith('multivariate'))) {
    const values = Object.entries(defaults).map(([flag, value], i) => [flag, value + (i + 1) / 1000]);
    const { process } = buildSimulation(name, Object.fromEntries(values.map(([flag, value]) => [flag, [value]])));
    for (const [flag, value] of values) {
      const getter =
        flag === 'rate' ? (process.getMuGeom ? 'getMuGeom' : 'getMu') : `get${flag[0].toUpperCase()}${flag.slice(1)}`;
      expect((process[getter] ? process : process.getLevyProcess())[getter](), `${name} ${flag}`).toBe(value);
    }
  }
});

test.each([
  ['brownain', {}, /nearest is brownian/],
  ['constructor', {}, /Unknown process/],
  ['cir', { method: 'pca' }, /--method must be one of exact, euler/],
  ['gamma', { sigma: [1] }, /gamma has no --sigma; it takes --x0, --mu, --nu/],
  ['brownian', { mu: [1, 2] }, /--mu takes one number/],
  ['brownian', { times: [1] }, /at least two times/],
  ['brownian', { steps: 2 ** 40 }, /^--steps must be/],
  ['multivariate-brownian', { coordinates: [3], correlation: [-0.9] }, /--correlation must be positive definite/],
  ['gamma', { method: 'symmetrical-bridge', steps: 6 }, /power of two/],
  ['multivariate-brownian', { mu: [1, 2], sigma: [1, 2, 3] }, /--mu takes 1 or 3 numbers/],
  ['multivariate-brownian', { coordinates: [3], correlation: [-0.9] }, /positive definite/],
  ['multivariate-brownian', { coordinates: [1e9] }, /maxBytes/],
])('%s with %j is refused', (name, flags, message) => {
  expect(() => buildSimulation(name, flags)).toThrow(message);
});

test.each([
  ['brownian --sigma -1', 'sigma must be at least 0'],
  ['brownian -n 1e5 --svg', 'lower --paths or --steps'],
])('%s gives one line and no output', (line, message) => {
  const { status, stdout, stderr } = simulate(line);
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(new RegExp(`^bitwalk: .*${message}.*\n$`));
});
