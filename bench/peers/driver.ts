// Builds a peer's driver, and talks to it. drivers/driver.h describes the other side.
import { execFileSync, spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import type { PackedMatrix } from 'bitwalk';
import type { Sampler } from '../harness.js';
import type { EdgeArrays } from '../inputs.js';

const LIBRARIES = { m4ri: ['-lm4ri'], graphblas: ['-lgraphblas'], boost: [], bitsets: [], peak: [] };
const PACKAGES = ['g++', 'libm4ri-dev', 'libgraphblas-dev', 'libboost-graph-dev'];
const FLAGS = ['-std=c++17', '-O3', '-march=native', '-DNDEBUG'];
const SOURCES = fileURLToPath(new URL('drivers', import.meta.url));
const PROGRAMS = fileURLToPath(new URL('../../build-peers', import.meta.url));
/** Another installation of M4RI or GraphBLAS, such as one compiled for this CPU. What it lacks comes from the system. */
const PREFIX = process.env.BITWALK_PEERS && resolve(process.env.BITWALK_PEERS);

export interface Peer {
  sample: Sampler;
  setting: string;
  answer(): Promise<string>;
}

/** Where the compiler and the loader look for a peer's library before they try the system's. */
function searchFlags(): string[] {
  if (!PREFIX) return [];
  const [include, lib] = [join(PREFIX, 'include'), join(PREFIX, 'lib')];
  if (!existsSync(lib)) throw new Error(`BITWALK_PEERS must name a folder with include/ and lib/, got ${PREFIX}`);
  return [`-I${include}`, `-I${join(include, 'suitesparse')}`, `-L${lib}`, `-Wl,-rpath,${lib}`];
}

function build(name: keyof typeof LIBRARIES): string {
  const linking = LIBRARIES[name].length > 0 ? [...searchFlags(), ...LIBRARIES[name]] : [];
  const program = join(PROGRAMS, `${name}-${createHash('sha256').update(linking.join()).digest('hex').slice(0, 8)}`);
  const source = join(SOURCES, `${name}.cc`);
  const inputs = [source, join(SOURCES, 'driver.h'), ...(PREFIX ? [join(PREFIX, 'lib')] : [])];
  const changed = (path: string): number => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (changed(program) > Math.max(...inputs.map(changed))) return program;
  mkdirSync(PROGRAMS, { recursive: true });
  try {
    execFileSync('g++', [...FLAGS, source, '-o', program, ...linking]);
  } catch (cause) {
    throw new Error(`The peers need: apt-get install ${PACKAGES.join(' ')}`, { cause });
  }
  return program;
}

/** The version of each peer, and how it was built, to stand beside any figure from a run. */
export function describePeers(): Record<string, string> {
  const output = (program: string, argument: string): string =>
    execFileSync(program, [argument], { encoding: 'utf8' }).trim();
  const compiled = `compiled by g++ ${output('g++', '-dumpfullversion')} with ${FLAGS.join(' ')}`;
  const manifest = readFileSync(new URL('../../node_modules/graphology/package.json', import.meta.url), 'utf8');
  return {
    M4RI: output(build('m4ri'), 'describe'),
    GraphBLAS: output(build('graphblas'), 'describe'),
    Boost: `${output(build('boost'), 'describe')}, ${compiled}`,
    "igraph's method": `drivers/bitsets.cc, not igraph itself, ${compiled}`,
    graphology: (JSON.parse(manifest) as { version: string }).version,
  };
}

function fileOf(input: PackedMatrix | EdgeArrays): Buffer {
  const parts =
    'sources' in input
      ? [Uint32Array.of(input.n, input.sources.length), input.sources, input.targets]
      : [Uint32Array.of(input.numRows(), input.numColumns()), input.toWords()];
  return Buffer.concat(parts.map((part) => new Uint8Array(part.buffer, part.byteOffset, part.byteLength)));
}

export async function withPeer<Result>(
  name: keyof typeof LIBRARIES,
  job: string,
  inputs: readonly (PackedMatrix | EdgeArrays)[],
  use: (peer: Peer) => Promise<Result>,
): Promise<Result> {
  const program = build(name);
  const folder = mkdtempSync(join(tmpdir(), 'bitwalk-peer-'));
  const paths = inputs.map((_, i) => join(folder, String(i)));
  inputs.forEach((input, i) => writeFileSync(paths[i], fileOf(input)));
  // Huge pages help the peers as they help bitwalk.
  const env = { ...process.env, OMP_NUM_THREADS: '1', GLIBC_TUNABLES: 'glibc.malloc.hugetlb=1' };
  const child = spawn(program, [job, ...paths], { stdio: ['pipe', 'pipe', 'inherit'], env });
  const replies = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const ask = async (line: string): Promise<string> => {
    child.stdin.write(`${line}\n`);
    const reply = await replies.next();
    if (reply.done) throw new Error(`The ${name} driver ended early`);
    return reply.value;
  };
  try {
    const sample = async (): Promise<number> => Number(await ask('run')) / 1e6;
    return await use({ sample, setting: await ask('setting'), answer: () => ask('answer') });
  } finally {
    child.kill();
    rmSync(folder, { recursive: true });
  }
}
