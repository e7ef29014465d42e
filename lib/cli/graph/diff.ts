// `bitwalk diff`: the pairs that one graph's walks join, and the other's do not.
import { COMPONENT_BYTES_A_NODE } from '../../graph/core/components.js';
import { differenceOf } from '../../graph/counts/difference.js';
import { countedPairs } from '../../graph/counts/options.js';
import type { Graph } from '../../graph/graph.js';
import { wholeRelation } from '../../graph/pairs/all-pairs.js';
import { Relation } from '../../graph/pairs/relation.js';
import { counted } from '../../support/text.js';
import { printLabelLines, printPieces, remark, reportJson, safeJson } from '../output.js';
import { withProgressBar } from '../progress-bar.js';
import { CHANGES, type DiffFlags } from './flags.js';
import { applyMemoryLimit, readInput } from './input.js';
import { savedKindOf } from './saved-input.js';
import { type TableWriter, tableWriter } from './table-out.js';

/** 1 is bad input, and a script should be able to tell the two apart. */
const PAIRS_CHANGED = 2;
const SIGNS = { gained: '+', lost: '-' };

interface Change {
  readonly name: (typeof CHANGES)[number];
  readonly pairs: Relation;
}

/** Beside a text file, a saved graph leaves the flags for reading to that one. */
async function readBoth(files: readonly string[], flags: DiffFlags): Promise<Graph[]> {
  const isSaved = await Promise.all(files.map(async (file) => (await savedKindOf(file)) === 'Graph'));
  const graphs: Graph[] = [];
  for (const [i, file] of files.entries()) {
    const own = isSaved[i] && isSaved.includes(false) ? { undirected: flags.undirected } : flags;
    graphs.push(await readInput(file, own, COMPONENT_BYTES_A_NODE));
  }
  return graphs;
}

async function reachIn(graph: Graph, flags: DiffFlags): Promise<Relation> {
  const plan = graph.planPairs(countedPairs({ within: flags.within }));
  const data = await withProgressBar('Computing', (progress) => wholeRelation(plan, progress));
  return Relation.fromParts(data, graph.labels);
}

/** The first pairs, by source and then by target, as `spell` gives their nodes. */
function* firstPairs<Node>(pairs: Relation, limit: number, spell: (node: number) => Node): Generator<[Node, Node]> {
  for (let source = 0; source < pairs.nodeCount && limit > 0; source++) {
    const targets = pairs.targetIndices(source).subarray(0, limit);
    limit -= targets.length;
    for (const target of targets) yield [spell(source), spell(target)];
  }
}

function* lines(changes: readonly Change[], limit: number): Generator<string> {
  for (const { name, pairs } of changes) {
    for (const [a, b] of firstPairs(pairs, limit, (node) => pairs.labelOf(node))) yield `${SIGNS[name]} ${a} → ${b}`;
  }
}

function* rows(changes: readonly Change[], limit: number, writer: TableWriter): Generator<string[]> {
  for (const { name, pairs } of changes) {
    for (const pair of firstPairs(pairs, limit, writer.cellsOf(pairs.labels))) yield [...pair, name];
  }
}

/** In pieces, since the whole may be longer than a string can be. */
function* json(changes: readonly Change[], limit: number, counts: object): Generator<string> {
  yield `{"counts":${safeJson(counts)}`;
  for (const { name, pairs } of changes) {
    yield `,"${name}":[`;
    let comma = '';
    for (const pair of firstPairs(pairs, limit, (node) => pairs.labelOf(node))) {
      yield comma + safeJson(pair);
      comma = ',';
    }
    yield ']';
  }
  yield '}\n';
}

export async function runDiff(oldFile: string, newFile: string, flags: DiffFlags): Promise<void> {
  applyMemoryLimit(flags);
  const writer = await tableWriter(flags);
  const [oldGraph, newGraph] = await readBoth([oldFile, newFile], flags);
  const [before, after] = [await reachIn(oldGraph, flags), await reachIn(newGraph, flags)];
  const changes: Change[] = [];
  for (const name of flags.only ? [flags.only] : CHANGES) {
    const [own, other] = name === 'gained' ? [after, before] : [before, after];
    const data = await withProgressBar('Comparing', (progress) => differenceOf(own, other, progress));
    changes.push({ name, pairs: Relation.fromParts(data, own.labels) });
  }
  if (changes.some(({ pairs }) => pairs.count() > 0)) process.exitCode = PAIRS_CHANGED;

  const limit = Number(flags.limit ?? Infinity);
  const counts = Object.fromEntries(changes.map(({ name, pairs }) => [name, pairs.count()]));
  await writer?.write(['source', 'target', 'change'], rows(changes, limit, writer));
  if (flags.json) return writer ? reportJson({ counts }, writer) : printPieces(json(changes, limit, counts));
  if (!writer) await printLabelLines(lines(changes, limit));
  remark(`${changes.map(({ name, pairs }) => `${counted(pairs.count(), 'pair')} ${name}`).join(', and ')}.`);
}
