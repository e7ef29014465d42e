// Tells a saved file from text, and loads a saved graph for any command.
import { open, stat } from 'node:fs/promises';
import type { Edges } from '../../graph/core/adjacency.js';
import { EdgeBuffer } from '../../graph/core/edge-buffer.js';
import { Graph } from '../../graph/graph.js';
import { Labels } from '../../graph/labels/labels.js';
import { forEachEdge, listsOf } from '../../graph/search/edge-lists.js';
import { PARSE_OPTIONS } from '../../io/graph/options.js';
import { pathOf } from '../../io/local-file.js';
import { BlockReader, hasMagic, type SavedKind } from '../../io/saved/blocks.js';
import { failure } from '../../support/errors.js';
import type { GraphFlags } from '../commands/graph-flags.js';
import { withProgressBar } from '../progress-bar.js';

async function isSaved(path: string): Promise<boolean> {
  // Looking into a pipe would use up its first bytes.
  if (!(await stat(path)).isFile()) return false;
  if (/\.bwk$/i.test(path)) return true;
  const handle = await open(path);
  try {
    return hasMagic((await handle.read(Buffer.alloc(8), 0, 8)).buffer);
  } finally {
    await handle.close();
  }
}

/** What a file argument holds, if it is a `.bwk` file by its name or its first bytes. */
export async function savedKindOf(file: string): Promise<SavedKind | undefined> {
  if (file === '-' || !(await isSaved(pathOf(file)))) return undefined;
  const reader = await BlockReader.open(pathOf(file));
  await reader.close();
  return reader.kind;
}

/** Whether a file argument is saved, and holds no edges. */
export async function isSavedResult(file: string): Promise<boolean> {
  return ((await savedKindOf(file)) ?? 'Graph') !== 'Graph';
}

/** The flag that fills an option, for a message. */
export const flagOf = (option: string): string => (option === 'nulls' ? '--null' : `--${option}`);

function bothWays(edges: Edges): Edges {
  const [lists, all] = [listsOf(edges), new EdgeBuffer(edges.kinds?.names)];
  const nodeCount = edges.offsets.length - 1;
  for (let node = 0; node < nodeCount; node++) {
    forEachEdge(lists, node, (target, kind) => {
      all.add(node, target, kind);
      all.add(target, node, kind);
    });
  }
  return all.toAdjacency(nodeCount);
}

export async function loadSavedGraph(file: string, flags: GraphFlags): Promise<Graph> {
  const idle = PARSE_OPTIONS.find((option) => option !== 'undirected' && flags[option] !== undefined);
  if (idle) throw failure('BITWALK_UNSUPPORTED', `${flagOf(idle)} says how to read text, but ${file} is a saved graph`);
  const { loadGraphJob } = await import('../../io/saved/load.js');
  const { edges, labels } = await withProgressBar('Reading', (progress) => loadGraphJob.run(pathOf(file), progress));
  return Graph.fromParts(flags.undirected ? bothWays(edges) : edges, Labels.fromData(labels));
}
