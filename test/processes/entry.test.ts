// The built entry, as Node and a bundler see it.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { runInNewContext } from 'node:vm';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';

const root = fileURLToPath(new URL('../..', import.meta.url));
const PROGRAM = `
  import { MRG32k3a, MultivariateBrownianMotionPCA } from 'bitwalk/processes';
  const makePath = () => {
    const motion = new MultivariateBrownianMotionPCA(2, [0, 0], [0, 0], [1, 2], [[1, 0.5], [0.5, 1]], new MRG32k3a());
    motion.setObservationTimes([0, 1, 3]);
    return motion.generatePath().join();
  };`;

function runInNode(code) {
  return execFileSync(process.execPath, ['--input-type=module', '-e', PROGRAM + code], {
    cwd: root,
    encoding: 'utf8',
  }).trim();
}

function bundle() {
  const stdin = { contents: `${PROGRAM} globalThis.result = makePath();`, resolveDir: root };
  return buildSync({ stdin, bundle: true, write: false, absWorkingDir: root });
}

test('ml-matrix loads on first use', () => {
  const code = `
    import { createRequire } from 'node:module';
    const loaded = () => Object.keys(createRequire(import.meta.url).cache).some((file) => file.includes('ml-matrix'));
    console.log(loaded(), Boolean(makePath()), loaded());`;
  expect(runInNode(code)).toBe('false true true');
});

test('a browser bundle runs without Node and gives the same numbers', () => {
  const globals = {};
  runInNewContext(bundle().outputFiles[0].text, globals);
  expect(globals.result).toBe(runInNode('console.log(makePath());'));
});
