// snakemake labels a job with its rule, and with only those wildcards that the jobs just before it lack. So the jobs
// that sort two samples are both `sort`, and this finds that they are `sort sample: A` and `sort sample: B`.
import type { Edges } from '../../graph/core/adjacency.js';

/** A line of a job's label, such as `sample: A`, and its key. */
const WILDCARD = /^(\w+): /;
/** A job that gathers more values of one wildcard than this has none of them. */
const MOST_VALUES = 3;
export const MOST_WILDCARDS = 24;

const keyOf = (line: string): string | undefined => WILDCARD.exec(line)?.[1];
const withKeyOf = (line: string, lines: string[]): string[] => lines.filter((other) => keyOf(other) === keyOf(line));

/** Each job's own wildcards, and those upstream. A job's `lines` are those of its label. */
function inheritWildcards(lines: string[][], { offsets, targets }: Edges): string[][] {
  const wildcards = lines.map((own) => own.slice(1, MOST_WILDCARDS).filter(keyOf));
  const waiting = new Uint32Array(lines.length);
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
export function tellJobsApart(lines: string[][], edges: Edges): void {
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
