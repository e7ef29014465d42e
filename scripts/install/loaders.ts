// Run times, test runners and compilers that load the installed package.
import assert from 'node:assert/strict';
import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { nodeProgram } from './nodes.js';
import { expectReport, plainProject, Project, type Rows } from './project.js';
import { fileOf, ROOT } from './tools.js';
import { NODES, TOOLS } from './versions.js';

async function node(version: string): Promise<void> {
  const [project, program] = [await plainProject(), await nodeProgram(version)];
  await expectReport(await project.run([program, 'main.mjs']));
  assert.equal((await project.run([program, 'same-classes.cjs'])).stderr, '');
  await expectReport(await project.run([program, '--no-experimental-require-module', 'main.cjs']));
}

async function permission(version: string, flag: string): Promise<void> {
  const [project, program] = [await plainProject(), await nodeProgram(version)];
  const files = [program, flag, `--allow-fs-read=${project.folder}`, `--allow-fs-write=${project.folder}`];
  await expectReport(await project.run([...files, '--allow-addons', '--allow-worker', 'main.mjs']));
  await expectReport(await project.run([...files, '--allow-addons', 'main.mjs']), {
    native: true,
    worker: false,
    warning: /Pass --allow-worker/,
  });
  await expectReport(await project.run([...files, 'main.mjs']), {
    native: false,
    worker: false,
    warning: /--allow-worker.*--allow-addons/,
  });
}

async function deno(): Promise<void> {
  const [project, program] = [await plainProject(), await fileOf(TOOLS.deno, 'deno')];
  await expectReport(await project.run([program, 'run', '--allow-all', 'main.mjs']));
}

async function jest(spec: string): Promise<void> {
  const project = await Project.withBitwalk(spec);
  renameSync(project.path('jest.cjs'), project.path('bitwalk.test.js'));
  const { stderr } = await project.run(['npx', '--no', 'jest']);
  await expectReport({ stdout: project.read('report.json'), stderr });
}

async function typescript(): Promise<void> {
  const project = await plainProject();
  const [five, ours] = [await fileOf(TOOLS.typescript5, 'bin/tsc'), join(ROOT, 'node_modules/typescript/bin/tsc')];
  const compile = (tsc: string, ...args: string[]): Promise<unknown> =>
    project.run(['node', tsc, '--strict', '--exactOptionalPropertyTypes', '--target', 'es2022', ...args]);
  const expectToRun = async (file: string): Promise<void> =>
    assert.equal((await project.run(['node', file])).stdout, '3 0.5 BrownianMotion\n');

  await compile(five, '--module', 'commonjs', 'typed.ts');
  await expectToRun('typed.js');
  // Only this entry may want Node's own types.
  project.write('queue.ts', "export { connect } from 'bitwalk/distributed';\n");
  const nodeTypes = ['--typeRoots', join(ROOT, 'node_modules/@types'), '--types', 'node', '--skipLibCheck'];
  await compile(five, '--module', 'commonjs', '--noEmit', ...nodeTypes, 'queue.ts');
  project.write('required.cts', project.read('typed.ts'));
  // A value from a CommonJS file has the type that an ES module imports.
  const crossing = "import { graph as required } from './required.cjs';\nexport const same: Graph = required;\n";
  project.write('imported.mts', `${project.read('typed.ts')}${crossing}`);
  await compile(five, '--module', 'node16', 'required.cts', 'imported.mts');
  await expectToRun('required.cjs');
  await compile(ours, '--module', 'nodenext', '--noEmit', 'imported.mts');
  await compile(ours, '--module', 'preserve', '--noEmit', 'typed.ts');
}

export const LOADERS: Rows = {
  'node-20': () => node(NODES[20]),
  'node-22': () => node(NODES[22]),
  'node-24': () => node(NODES[24]),
  'permission-20': () => permission(NODES[20], '--experimental-permission'),
  'permission-22': () => permission(NODES[22], '--permission'),
  'permission-24': () => permission(NODES[24], '--permission'),
  deno,
  'jest-29': () => jest(TOOLS.jest29),
  'jest-30': () => jest(TOOLS.jest30),
  typescript,
};
