import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** Each folder of lib/, with the folders that it may import besides support/. */
const layers = {
  support: [],
  kernels: [],
  jobs: ['kernels'],
  bits: ['jobs', 'kernels'],
  graph: ['jobs', 'kernels', 'bits'],
  math: [],
  random: ['math'],
  points: ['kernels', 'math', 'random'],
  processes: ['math', 'random'],
  estimate: ['math', 'random', 'points'],
  io: ['jobs', 'kernels', 'bits', 'graph', 'random', 'points'],
  plot: ['bits', 'graph', 'points'],
  distributed: ['jobs', 'kernels', 'bits', 'graph', 'math', 'random', 'points', 'estimate', 'io'],
};
const folders = [...Object.keys(layers), 'cli', 'entries', 'host'];
const mayUseNode = ['io', 'plot', 'distributed'];

function layerRule([layer, allowed]) {
  const forbidden = folders.filter((folder) => ![layer, 'support', ...allowed].includes(folder));
  const patterns = [{ regex: `^(\\.\\./)+(${forbidden.join('|')})/`, message: 'Imports run one way.' }];
  if (!mayUseNode.includes(layer)) patterns.push({ regex: '^node:', message: 'Reach Node through #host/.' });
  return { files: [`lib/${layer}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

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
  Object.entries(layers).map(layerRule),
  {
    files: ['lib/{math,random,points,processes,estimate,io/points}/**', 'lib/kernels/typescript/nets.ts'],
    rules: { 'no-restricted-syntax': ['error', ...inexactMath] },
  },
);
