// Reads the graph that a command names.
import { Graph } from '../../graph/graph.js';
import { Labels } from '../../graph/labels/labels.js';
import { define } from '../../graph/patterns/resolve.js';
import { checkParseOptions } from '../../io/graph/options.js';
import { parseBlocks } from '../../io/graph/parse-job.js';
import type { ParsedGraph } from '../../io/graph/parser.js';
import { blocksOf, openSource, type Source } from '../../io/source.js';
import { setMaxBytes } from '../../support/memory.js';
import { noProgress, type Progress } from '../../support/progress.js';
import type { GraphFlags } from '../commands/graph-flags.js';
import { remark } from '../output.js';
import { withProgressBar } from '../progress-bar.js';
import type { PathFlags } from './flags.js';
import { loadSavedGraph, savedKindOf } from './saved-input.js';

/** What messages call a file argument. */
export function nameOf(file: string): string {
  return file === '-' ? 'standard input' : file;
}

/** The bytes of a file argument, where - is standard input. */
export async function openArgument(file: string): Promise<Source> {
  return file === '-' ? { name: nameOf(file), size: undefined, chunks: process.stdin } : openSource(file);
}

export function applyMemoryLimit({ maxBytes }: GraphFlags): void {
  if (maxBytes !== undefined) setMaxBytes(maxBytes);
}

/** With `bytesPerNode`, a header that declares more nodes than the work would have room for is refused at once. */
export async function readInput(file: string, flags: PathFlags, bytesPerNode?: number): Promise<Graph> {
  // A slip in the pattern should show before a long file is read.
  if (flags.path !== undefined) define(flags.path);
  if ((await savedKindOf(file)) === 'Graph') return loadSavedGraph(file, flags);
  const options = { ...checkParseOptions(flags), bytesPerNode };
  const source = await openArgument(file);
  // The command has no event loop to keep free, so it spares itself a worker's start.
  const parse = (progress: Progress): Promise<ParsedGraph> => parseBlocks(blocksOf(source), source, options, progress);
  // A bar would write over what is being typed.
  const parsed = await (file === '-' && process.stdin.isTTY ? parse(noProgress) : withProgressBar('Reading', parse));
  // A script's log is spared the notes on a file that could be read in only one way.
  if (!parsed.isRoutine || process.stderr.isTTY) for (const note of parsed.notes) remark(note);
  return Graph.fromParts(parsed.adjacency, Labels.fromData(parsed.labels));
}
