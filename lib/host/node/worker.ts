import { pathToFileURL } from 'node:url';
import type { Worker, WorkerOptions } from 'node:worker_threads';
import { WORKERS } from '#files/workers';
import { loadedBinary } from './addon.js';
import { bundledFile, installedFile } from './package-files.js';

/** A thread that inherits the flag --input-type may not start from a file, but it may import one. */
function importerOf(file: string): URL {
  return new URL(`data:text/javascript,${encodeURIComponent(`import ${JSON.stringify(pathToFileURL(file))}`)}`);
}

/** Starts lib/jobs/worker.ts on a thread. Where that cannot be done, it throws, or the thread fails as it starts. */
export function startWorker(options: Omit<WorkerOptions, 'env'> & { env: NodeJS.ProcessEnv }): Worker {
  // Bundlers rewrite, or warn of, every `new Worker` whose class they see imported.
  const { Worker } = process.getBuiltinModule('node:worker_threads');
  const start = (file: string, env = options.env): Worker =>
    new Worker(options.execArgv ? file : importerOf(file), { ...options, env });
  const installed = installedFile('dist/jobs/bitwalk-worker.js');
  if (installed) return start(installed);
  const copy = bundledFile('dist/jobs/bitwalk-standalone-worker.cjs', WORKERS.standalone);
  if (!copy) throw new Error("the worker's file is missing");
  // The copy cannot know where the bundler put the binary.
  return start(copy, { ...options.env, BITWALK_ADDON: loadedBinary() ?? '' });
}
