import { resolve } from 'node:path';
import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';
import { noCircles } from './scripts/eslint/no-circles.js';

/** Each folder of lib/, with the folders that it may import besides support/. */
const layers = {
  support: [],
  host: [],
  kernels: ['rows'],
  rows: [],
  memory: ['kernels'],
  jobs: ['kernels'],
  bits: ['memory', 'jobs', 'kernels'],
  graph: ['memory', 'rows', 'jobs', 'kernels', 'bits'],
  math: [],
  random: ['math'],
  points: ['kernels', 'math', 'random'],
  processes: ['math', 'random'],
  estimate: ['jobs', 'math', 'random', 'points'],
  io: ['memory', 'rows', 'jobs', 'kernels', 'bits', 'graph', 'random', 'points'],
  plot: ['bits', 'graph', 'points'],
  distributed: ['memory', 'rows', 'jobs', 'kernels', 'bits', 'graph', 'math', 'random', 'points', 'estimate', 'io'],
};
const folders = [...Object.keys(layers), 'cli', 'entries'];
const mayUseNode = ['host', 'jobs', 'io', 'plot', 'distributed'];
/** Only a background thread loads the table of jobs, which stands above everything. */
const JOB_TABLE = 'lib/jobs/table.ts';
/** Of the estimates, only the part that loads files of models may use Node. */
const MODEL_FILES = 'lib/estimate/models';

function layerRule([layer, allowed], path = `lib/${layer}`) {
  const forbidden = folders.filter((folder) => ![layer, 'support', ...allowed].includes(folder));
  const regex = `^((\\.\\./)+|#platform/)(${forbidden.join('|')})/`;
  const patterns = [{ regex, message: 'Imports run one way.' }];
  if (!mayUseNode.includes(layer) && path !== MODEL_FILES) {
    patterns.push({ regex: '^node:', message: 'Reach Node through #host/.' });
  }
  // This second rule also sees import().
  const zones = forbidden
    .filter((folder) => folder !== 'host')
    .map((folder) => ({ target: `lib/${layer}`, from: `lib/${folder}` }));
  return {
    files: [`${path}/**`],
    ignores: [JOB_TABLE],
    rules: { 'no-restricted-imports': ['error', { patterns }], 'import-x/no-restricted-paths': ['error', { zones }] },
  };
}

/** Follows imports to the sources, so that the rules hold whether or not dist/ is built. */
const resolver = createNodeResolver({
  extensionAlias: { '.js': ['.ts'] },
  alias: { '#host': [resolve('lib/host/node')], '#platform': [resolve('lib')] },
  extensions: ['.ts'],
});

/** Engines differ in the last bits of these, and a seed must give the same numbers everywhere. */
const inexactMath = [
  'MemberExpression[object.name="Math"][property.name=/^(a?(sin|cos|tan)h?|atan2|cbrt|exp|expm1|hypot|log|log1p|log2|log10|pow)$/]',
  ':matches(BinaryExpression[operator="**"], AssignmentExpression[operator="**="]):not([right.callee.name="BigInt"])',
].map((selector) => ({ selector, message: 'Use lib/math/elementary.ts.' }));

export default defineConfig(
  { ignores: ['dist', 'build', 'build-*', 'docs/api', 'coverage', 'temp'] },
  js.configs.recommended,
  { files: ['test/**/*.ts'], extends: [tseslint.configs.recommended] },
  {
    files: ['{lib,bench,examples,scripts}/**/*.ts', '*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { project: ['tsconfig.json', 'tsconfig.tools.json'] } },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['lib/**/*.ts'],
    plugins: { 'import-x': importX, bitwalk: { rules: { 'no-circles': noCircles(resolver) } } },
    settings: { 'import-x/resolver-next': [resolver], 'import-x/extensions': ['.ts'] },
    rules: { 'bitwalk/no-circles': 'error' },
  },
  Object.entries(layers).map((entry) => layerRule(entry)),
  layerRule(['estimate', layers.estimate], MODEL_FILES),
  {
    files: ['lib/{math,random,points,processes,estimate,io/points}/**', 'lib/kernels/typescript/nets.ts'],
    rules: { 'no-restricted-syntax': ['error', ...inexactMath] },
  },
);
