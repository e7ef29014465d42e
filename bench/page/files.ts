// Every file that holds figures, as the runs make it.
import { readFileSync } from 'node:fs';
import { speedChart } from './chart.js';
import { CHANGES } from './changes.js';
import { COUNTS } from './counts.js';
import { HEADLINE } from './headline.js';
import { fillMarkers } from './markers.js';
import { MATRICES } from './matrices.js';
import { MEMORY } from './memory.js';
import { PATTERNS } from './patterns.js';
import { QUESTIONS } from './questions.js';
import { READING } from './reading.js';
import { RELATIONS } from './relations.js';
import type { Runs } from './runs.js';
import { SAMPLING } from './sampling.js';
import { SERVERS } from './servers.js';
import type { Blocks } from './text.js';

const PAGES = ['README.md', 'docs/performance.md', 'bench/results/README.md'];

const BLOCKS: Blocks = {
  ...HEADLINE,
  ...QUESTIONS,
  ...CHANGES,
  ...PATTERNS,
  ...RELATIONS,
  ...MEMORY,
  ...COUNTS,
  ...MATRICES,
  ...READING,
  ...SERVERS,
  ...SAMPLING,
};

/** The text of each file, by its path from the repository's root. */
export function renderFiles(runs: Runs): Map<string, string> {
  const filled = (file: string): [string, string] => [
    file,
    fillMarkers(readFileSync(new URL(`../../${file}`, import.meta.url), 'utf8'), (name) => {
      if (!(name in BLOCKS)) throw new Error(`${file} asks for the unknown figures "${name}"`);
      return BLOCKS[name](runs).join('\n\n');
    }),
  ];
  return new Map([...PAGES.map(filled), ['docs/speed.svg', speedChart(runs)]]);
}
