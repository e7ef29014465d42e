// The published runs, which must all be of one machine.
import { readdirSync, readFileSync } from 'node:fs';
import type { Comparison, Section } from '../report.js';

export interface Run {
  machine: string;
  /** The version and build of each peer, by its name. */
  peers?: Record<string, string>;
}

export class Runs {
  readonly machine: string;

  constructor(private readonly byName: Record<string, Run>) {
    const machines = this.namesBy(({ machine }) => machine);
    if (machines.size > 1) {
      const lines = Array.from(machines, ([machine, names]) => `${machine}: ${names.join(', ')}`);
      throw new Error(['The runs are from different machines. Publish some of them again.', ...lines].join('\n  '));
    }
    [this.machine] = machines.keys();
  }

  private namesBy(valueOf: (run: Run) => string | undefined): Map<string, string[]> {
    const names = new Map<string, string[]>();
    for (const [name, run] of Object.entries(this.byName)) {
      const value = valueOf(run);
      if (value !== undefined) names.set(value, [...(names.get(value) ?? []), name]);
    }
    return names;
  }

  get peers(): string[] {
    return [...new Set(Object.values(this.byName).flatMap(({ peers = {} }) => Object.keys(peers)))];
  }

  /** Each build of a peer, with the runs that it took part in. No one build need be the fastest at everything. */
  buildsOf(peer: string): [build: string, runs: string[]][] {
    return [...this.namesBy(({ peers }) => peers?.[peer])];
  }

  get<Figures>(name: string): Figures {
    if (!(name in this.byName)) throw new Error(`bench/results/${name}.json is missing. Run it with --publish.`);
    return this.byName[name] as Figures;
  }

  rows<Row>(...names: string[]): Row[] {
    return names.flatMap((name) => this.get<{ rows: Row[] }>(name).rows);
  }

  /** For the benchmarks that collect their figures in a `Report`. */
  sections(...names: string[]): Section[] {
    return names.flatMap((name) => this.get<{ sections: Section[] }>(name).sections);
  }

  /** The rows of all their sections. */
  comparisons(...names: string[]): Comparison[] {
    return this.sections(...names).flatMap(({ rows }) => rows);
  }
}

export function readRuns(): Runs {
  const folder = new URL('../results/', import.meta.url);
  const files = readdirSync(folder).filter((file) => file.endsWith('.json'));
  const read = (file: string): Run => JSON.parse(readFileSync(new URL(file, folder), 'utf8')) as Run;
  return new Runs(Object.fromEntries(files.sort().map((file) => [file.replace(/\.json$/, ''), read(file)])));
}
