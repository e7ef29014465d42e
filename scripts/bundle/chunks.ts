// Joins the compiled modules into a few files for Node, which takes most of a millisecond to load each one.
// The entries share chunks, so a class is the same through all of them.
import { chmodSync, writeFileSync } from 'node:fs';
import { isAbsolute, posix, resolve } from 'node:path';
import { build, type BuildOptions, type GetModuleInfo, type OutputOptions, type Plugin } from 'rolldown';
import { FINGERPRINT, prebuiltNames } from '../../loaders/files/binaries.js';
import { ENTRIES, MODULES, TOPICS } from './entries.js';
import { LATE_CHUNK, LATE_MODULES, LATE_ROOTS, lateChunk } from './late-chunk.js';
import { writeLicences } from './licences.js';

/** Dependencies that have no CommonJS form, and so are copied into ours. */
const ESM_ONLY = ['saxen'];
/** Were this in the late chunk, reading a file would load all of that, in one turn of the event loop. */
const READERS_NEED = 'graph/core/index-list.js';

/** The modules that `id` imports, directly or not, without passing one of `stops`. */
function importedBy(id: string, infoOf: GetModuleInfo, stops: string[], found = new Set<string>()): Set<string> {
  if (found.has(id) || stops.includes(id)) return found;
  found.add(id);
  for (const imported of infoOf(id)?.importedIds ?? []) importedBy(imported, infoOf, stops, found);
  return found;
}

/**
 * One chunk for each set of topics that needs the same modules, and one for what only `lateRoots` need of the graph's.
 * What is loaded by `import()` is left to the bundler.
 */
function chunksByTopic(lateRoots: string[] = []): OutputOptions['codeSplitting'] {
  const stops = lateRoots.map((path) => resolve(MODULES, path));
  let needs: { all: Set<string>[]; atOnce: Set<string> } | undefined;
  const chunkOf = (id: string, infoOf: GetModuleInfo): string | undefined => {
    const entry = (topic: string): string => resolve(MODULES, `entries/${topic}.js`);
    const { all, atOnce } = (needs ??= {
      all: TOPICS.map((topic) => importedBy(entry(topic), infoOf, [])),
      atOnce: importedBy(entry('graph'), infoOf, stops).add(resolve(MODULES, READERS_NEED)),
    });
    const name = TOPICS.filter((_, position) => all[position].has(id)).join('-');
    if (name === 'graph' && !atOnce.has(id)) return LATE_CHUNK;
    // What graphs share with points or processes is too little to be worth more than one file.
    return name.includes('graph-') ? 'common' : name || undefined;
  };
  return {
    includeDependenciesRecursively: false,
    groups: [{ debugName: 'topics', name: (id, context) => chunkOf(id, (other) => context.getModuleInfo(other)) }],
  };
}

/** An entry is a file that only re-exports. One that held code would have to export its inner names to others too. */
const FACADE = '\0facade:';
const facades: Plugin = {
  name: 'facades',
  resolveId: { filter: { id: /^\0facade:/ }, handler: (id) => id },
  load: { filter: { id: /^\0facade:/ }, handler: (id) => `export * from ${JSON.stringify(id.slice(FACADE.length))};` },
};

/** Lists binaries of prebuilds/, with their fingerprint. A reference to one that is not there would fail a user's webpack build. */
const builtBinaries = (names: string[]): Plugin => ({
  name: 'built-binaries',
  load: {
    filter: { id: /loaders[\\/]files[\\/]binaries\.js$/ },
    handler() {
      // @vercel/nft overlooks a reference that is the whole body of an arrow function.
      const rows = names.map((name) => `'${name}'() { return new URL('../../prebuilds/${name}', import.meta.url); }`);
      return `export const FINGERPRINT = '${FINGERPRINT}'; export const PREBUILT = { ${rows.join(', ')} };`;
    },
  },
});

/** One character beyond ASCII makes Node decode a whole file slowly, and keep it at two bytes a character. */
const asciiOnly: Plugin = {
  name: 'ascii-only',
  generateBundle(_, bundle) {
    const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
    const escaped = (code: string): string => code.replace(/[\x80-\uffff]/g, escape);
    for (const file of Object.values(bundle)) {
      if (file.type === 'chunk') file.code = escaped(file.code);
      else file.source = escaped(file.source as string);
    }
  },
};

function options(input: Record<string, string>, output: OutputOptions, inlined: string[] = []): BuildOptions {
  const isOurs = (id: string): boolean => /^[.#]/.test(id) || id.startsWith(FACADE) || isAbsolute(id);
  return {
    input,
    plugins: [facades, builtBinaries(prebuiltNames())],
    platform: 'node',
    external: (id) => id === LATE_MODULES || !(isOurs(id) || inlined.includes(id)),
    preserveEntrySignatures: 'allow-extension',
    // Shared code must not move into the worker or the command: importing it from there would start them.
    experimental: { chunkOptimization: { mergeCommonChunks: false } },
    // Annotations such as webpackIgnore are for the bundlers that come after this one.
    output: {
      dir: 'dist',
      comments: { legal: false, jsdoc: false, annotation: true },
      minifyInternalExports: false,
      codeSplitting: chunksByTopic(),
      ...output,
    },
  };
}

const entryInputs = Object.fromEntries(ENTRIES.map((entry) => [entry, FACADE + resolve(MODULES, `${entry}.js`)]));

export async function writeModuleChunks(): Promise<void> {
  const programs = {
    'cli/main': resolve(MODULES, 'cli/main.js'),
    'jobs/bitwalk-worker': resolve(MODULES, 'jobs/worker.js'),
  };
  // With a hash in each name, a process whose package is upgraded under it cannot load new chunks beside old ones.
  const output = { chunkFileNames: 'chunks/[name]-[hash].js', codeSplitting: chunksByTopic(LATE_ROOTS) };
  const settings = options({ ...programs, ...entryInputs }, output);
  await build({ ...settings, plugins: [settings.plugins, lateChunk, asciiOnly] });
  chmodSync('dist/cli/main.js', 0o755);
}

function requireEntry(entry: string): string {
  const copy = posix.relative(posix.dirname(entry), `commonjs/${posix.basename(entry)}.cjs`);
  return `// \`require\` gives the very classes that \`import\` does. A loader that cannot require an ES module, as Jest's, gets a copy.
try {
  module.exports = require('./${posix.basename(entry)}.js');
} catch (error) {
  if (error.code !== 'ERR_REQUIRE_ESM' && error.name !== 'SyntaxError') throw error;
  module.exports = require('${copy.startsWith('.') ? copy : `./${copy}`}');
}
`;
}

export async function writeCommonJsChunks(): Promise<void> {
  const input = Object.fromEntries(Object.entries(entryInputs).map(([entry, id]) => [posix.basename(entry), id]));
  const output: OutputOptions = {
    format: 'cjs',
    entryFileNames: 'commonjs/[name].cjs',
    chunkFileNames: 'commonjs/[name]-[hash].cjs',
    dynamicImportInCjs: false,
    paths: { [LATE_MODULES]: '../../loaders/late/modules.cjs' },
  };
  writeLicences('dist/commonjs/LICENSES', await build(options(input, output, ESM_ONLY)));
  for (const entry of ENTRIES) writeFileSync(`dist/${entry}.cjs`, requireEntry(entry));
}

/** The worker in one file, with the dependencies that it reads files by. */
export async function writeStandaloneWorker(): Promise<void> {
  const file = 'dist/jobs/bitwalk-standalone-worker.cjs';
  const result = await build({
    input: resolve(MODULES, 'jobs/worker.js'),
    // The thread that starts it names the binary.
    plugins: [builtBinaries([])],
    platform: 'node',
    // Only a user's models could want the first two, and such a module brings its own copy of the package. This file
    // has the code of the third already.
    external: ['ml-matrix', /sobol-table\.cjs$/, new RegExp(LATE_CHUNK)],
    output: { file, format: 'cjs', codeSplitting: false, comments: false },
  });
  writeLicences('dist/jobs/LICENSES', result);
}
