import { BitMatrix } from '../../lib/bits/matrix-classes.js';
import { Graph } from '../../lib/graph/graph.js';

/** What test/fixtures/saved/relation-v1.bwk holds: every kind of label, and runs, spans and sparse rows. */
export function sampleRelation() {
  const ring = Array.from({ length: 1100 }, (_, i) => [i, (i + 1) % 1100]);
  const names = [
    ['app', 'café'],
    ['café', '\ud800'],
    ['', '7'],
    ['😀', 0],
    [-1.5, 'app'],
  ];
  return Graph.fromEdges([...names.slice(0, 2), ...ring, ...names.slice(2), ['', 'app']]).closure();
}

/** What test/fixtures/saved/matrix-v1.bwk holds. */
export function sampleMatrix() {
  return BitMatrix.fromWords(2, 70, [1, 2, 3, 0xffffffff, 0x80000000, 63]);
}

/** What test/fixtures/saved/graph-v3.bwk holds: every sort of label, and edges with two kinds, one and none. */
export function sampleTriples() {
  return [
    ['app', 'needs', 'café'],
    ['app', 'likes \ud800', 'café'],
    ['café', '', '\ud800'],
    ['', 'needs', '7'],
    [7, '😀', 7],
    [-1.5, 'needs', 'app'],
  ];
}
