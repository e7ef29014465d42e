// What it takes to build and to hold an index or a relation.
import { formatBytes, formatCount, formatRatio, formatTime } from '../harness.js';
import type { KindsMemory } from '../patterns/real-graphs.js';
import type { BuildRow } from '../reach/build.js';
import type { DistanceRow } from '../reach/distances.js';
import type { ScaleRow } from '../scale.js';
import { mixRatios } from './changes.js';
import { meanOf, worstOf } from './ratios.js';
import type { Runs } from './runs.js';
import { type Blocks, range, table } from './text.js';

function building(runs: Runs): string[] {
  const smaller = runs.rows<BuildRow>('reach-build');
  const larger = runs.rows<BuildRow>('reach-huge').filter(({ nodes }) => nodes > smaller[0].nodes);
  const indexes = [...smaller, ...larger].map((row) => [
    `index, \`${row.graph}\` of ${formatCount(row.nodes)}`,
    formatTime(row.build.median),
    ...[row.indexBytes, row.processBytes].map(formatBytes),
  ]);
  const closures = runs
    .rows<ScaleRow>('scale-packages', 'scale-closures', 'scale-stripes')
    .map(({ work, timings, bytes, peakBytes }) => [
      work,
      1 in timings ? formatTime(timings[1].median) : `${formatTime(timings[2].median)} on two threads`,
      ...[bytes, peakBytes].map(formatBytes),
    ]);
  return [table(['building', 'time', 'size', 'peak of the process'], [...indexes, ...closures])];
}

function otherSizes(runs: Runs): string[] {
  const distances = runs.rows<DistanceRow>('reach-distances');
  const bytes = distances.map(({ bytesANode }) => bytesANode);
  const kinds = runs.rows<KindsMemory>('patterns-memory').map(({ ratio }) => ratio);
  const smaller = mixRatios(runs, 'bytes', 'graphology');
  const lines = [
    `- On ${distances.length} public graphs [that suit it](distance-index.md#which-graphs-suit-it), a \`DistanceIndex\` takes ${range(bytes, (each) => each.toFixed(0))} bytes a node, and ${range(distances.map(({ buildMs }) => buildMs))} to build.`,
    `- graphology takes ${meanOf(smaller)} the memory of a \`DynamicGraph\`, and at least ${worstOf(smaller)}.`,
    `- With kinds of edge, a graph takes at most ${formatRatio(Math.max(...kinds))} the memory.`,
  ];
  return [lines.join('\n')];
}

export const MEMORY: Blocks = { memory: (runs) => [...building(runs), ...otherSizes(runs)] };
