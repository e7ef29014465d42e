// The `names` option: labels nodes by what the file calls them, and not by its ids.
import type { Edges } from '../../graph/core/adjacency.js';
import { checkHeapRoom } from '../../graph/labels/heap-room.js';
import { LabelBuilder } from '../../graph/labels/label-builder.js';
import type { Labels } from '../../graph/labels/labels.js';
import { allocate, checkMemory } from '../../support/memory.js';
import { describe } from '../../support/text.js';
import { ambiguous, bad } from '../text/fault.js';
import type { NodeTexts } from './node-texts.js';
import type { GraphSink } from './sink.js';

const WHAT = 'Naming the nodes';
/** A line of a job's label, such as `sample: A`, and its key. */
const WILDCARD = /^(\w+): /;
/** A job that gathers more values of one wildcard than this has none of them. It has few wildcards in all. */
const [MOST_VALUES, MOST_WILDCARDS, WILDCARD_BYTES] = [3, 24, 40];

const keyOf = (line: string): string | undefined => WILDCARD.exec(line)?.[1];
const withKeyOf = (line: string, lines: string[]): string[] => lines.filter((other) => keyOf(other) === keyOf(line));

/** snakemake shows a wildcard only on the first job that has it. This gives each job its own and those upstream. */
function inheritWildcards(lines: string[][], { offsets, targets }: Edges): string[][] {
  const wildcards = lines.map((own) => own.slice(1, MOST_WILDCARDS).filter(keyOf));
  const waiting = allocate(Uint32Array, lines.length, WHAT);
  for (const target of targets) waiting[target]++;
  const ready = [...lines.keys()].filter((job) => waiting[job] === 0);
  for (const job of ready) {
    for (const next of targets.subarray(offsets[job], offsets[job + 1])) {
      const known = wildcards[next];
      for (const line of wildcards[job]) {
        const isNew = known.length < MOST_WILDCARDS && !known.includes(line);
        if (isNew && withKeyOf(line, known).length <= MOST_VALUES) known.push(line);
      }
      if (--waiting[next] === 0) ready.push(next);
    }
  }
  return wildcards;
}

/** Where jobs of one rule have the same label, adds to each the wildcards upstream that tell them all apart. */
function tellJobsApart(lines: string[][], edges: Edges): void {
  const wildcards = inheritWildcards(lines, edges);
  const rules = new Map<string, number[]>();
  lines.forEach(([rule], job) => rules.get(rule)?.push(job) ?? rules.set(rule, [job]));
  for (const jobs of rules.values()) {
    if (new Set(jobs.map((job) => lines[job].join())).size === jobs.length) continue;
    const common = wildcards[jobs[0]].filter((line) => jobs.every((job) => wildcards[job].includes(line)));
    const rest = jobs.map((job) => wildcards[job].filter((line) => !common.includes(line)));
    const keys = rest[0].filter((line) => rest.every((some) => withKeyOf(line, some).length === 1)).map(keyOf);
    for (const [i, job] of jobs.entries()) {
      const [rule, ...own] = lines[job];
      lines[job] = [rule, ...[...new Set([...own, ...rest[i].filter((line) => keys.includes(keyOf(line)))])].sort()];
    }
  }
}

/**
 * A name of several lines, as cmake gives a target with aliases, is its first line, unless another node has that too.
 * Then it is all of them, with spaces between. Returns the labels, or the first two nodes that share a name.
 */
function labelsOf(count: number, linesOf: (node: number) => string[]): Labels | [number, number] {
  const [firstLines, uses, labels] = [new LabelBuilder(), allocate(Uint32Array, count, WHAT), new LabelBuilder()];
  for (let node = 0; node < count; node++) uses[firstLines.add(linesOf(node)[0])]++;
  for (let node = 0; node < count; node++) {
    const lines = linesOf(node);
    const other = labels.add(uses[firstLines.add(lines[0])] > 1 ? lines.join(' ') : lines[0]);
    if (other !== node) return [other, node];
  }
  return labels.finish();
}

/** The new labels. A node with no name keeps its id. */
export function labelsByName(sink: GraphSink, names: NodeTexts, edges: Edges): Labels {
  const { labels: ids } = sink;
  if (names.texts.count === 0 && ids.count > 0) throw bad('the names option is given, but no node has a name');
  const linesOf = (node: number): string[] =>
    names
      .of(node)
      ?.trim()
      .split(/[\r\n]+/)
      .map((line) => line.trim())
      .filter(Boolean) ?? [String(ids.at(node))];
  let labels = labelsOf(ids.count, linesOf);
  if (Array.isArray(labels)) {
    sink.spend(MOST_WILDCARDS * edges.targets.length);
    const bytes = 4 * names.texts.byteLength + MOST_WILDCARDS * WILDCARD_BYTES * ids.count;
    for (const check of [checkMemory, checkHeapRoom]) check(bytes, WHAT);
    const lines = Array.from({ length: ids.count }, (_, node) => linesOf(node));
    tellJobsApart(lines, edges);
    labels = labelsOf(ids.count, (node) => lines[node]);
  }
  if (!Array.isArray(labels)) return labels;
  const [one, other] = labels.map((node) => describe(ids.at(node)));
  const name = describe(linesOf(labels[0]).join(' '));
  throw ambiguous(`the nodes ${one} and ${other} share the name ${name}; rename one, or leave out the names option`);
}
