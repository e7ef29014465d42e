// A small file for each kind that people have, with the right graph in expected.json.
import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readGraph } from '../../lib/entries/graph.js';

/** The files that are refused although they hold a graph: what the refusal advises, and the same as options. */
const REMEDIES = {
  'constant-column.csv': ['--from 2 --to 3', { from: 2, to: 3 }],
  'more-nodes-a-row.txt': ['--format adjacency', { format: 'adjacency' }],
  'list-in-cell.csv': ["--split ';'", { split: ';' }],
  'float-ids.csv': ["--null ''", { nulls: '' }],
  'courses.csv': ["--split ' and '", { split: ' and ' }],
  'models.json': ['--at parent_map', { at: 'parent_map' }],
  'crates.json': ['--at resolve.nodes', { at: 'resolve.nodes' }],
  'terms.json': ['--at graphs.0', { at: 'graphs.0' }],
  'under-data.json': ['--at data', { at: 'data' }],
  'artifacts.json': ['--at dependencies', { at: 'dependencies' }],
  'dangling.json': ['--from source --to target', { from: 'source', to: 'target' }],
  'roles.txt': ['--from 1 --to 3 --kind 2', { from: 1, to: 3, kind: 2 }],
};
/** The files that no flag reads. Their refusal must not offer a flag with a value, which would give another graph. */
const UNREAD =
  `padded.txt.gz labelled-arrows.mmd wrapped-uids.json shared-name.json wires.json grid.edgelist namespaces.json
  parents-only.gexf installed.json plain-chart.mmd at-signs.txt branches.txt from-chat.txt split-tuples.csv
  serde-numbers.json tuple-list.yaml needs.yaml workspaces.json`.split(/\s+/);

describe.each(['inputs', 'hard-inputs'])('%s', (name) => {
  const folder = new URL(`../fixtures/${name}/`, import.meta.url);
  const cases = JSON.parse(readFileSync(new URL('expected.json', folder), 'utf8'));
  test.each(cases)('$file: $why', async ({ file, options, nodes, edges, refuse, orRefuse }) => {
    const read = (more) => readGraph(new URL(file, folder), { ...options, ...more });
    const [advice, remedy] = REMEDIES[file] ?? [];
    if (refuse || remedy || UNREAD.includes(file)) {
      const { code, message } = await read().catch((error) => error);
      expect([code, message]).toEqual([expect.stringMatching(/_FILE$/), expect.stringMatching(refuse ?? orRefuse)]);
      if (!remedy) return expect(message).not.toMatch(refuse ? /--from \w/ : /--[a-z]+ [\w'"]/);
      expect(message).toContain(advice);
    }
    const graph = await read(remedy);
    expect([graph.nodeCount, [...graph.edges()].sort()]).toEqual([nodes, edges.toSorted()]);
  });
});

const KINDS = `${process.env.BITWALK_DATASETS}/kinds`;
test.runIf(existsSync(KINDS)).each([
  ['go', 43_558, 85_713, 5],
  ['wn18rr', 41_105, 93_003, 11],
  ['codex-m', 17_050, 206_205, 51],
  ['ldbc-snb', 34_735, 70_842, 15],
  ['debian', 105_765, 409_603, 9],
])('the triples of %s come from a thread with their kinds', async (name, nodes, triples, kinds) => {
  const graph = await readGraph(`${KINDS}/${name}.tsv.gz`);
  expect([graph.nodeCount, [...graph.triples()].length, graph.kinds().length]).toEqual([nodes, triples, kinds]);
});
