// The figures of single questions.
import type { DistanceRow } from '../reach/distances.js';
import type { LabelRow } from '../reach/labels.js';
import type { QuestionRow } from '../reach/questions.js';
import type { ShapeRow } from '../reach/shapes.js';
import type { Comparison } from '../report.js';
import { between, matchTable } from './ratios.js';
import type { Runs } from './runs.js';
import { type Blocks, distinct, range, table } from './text.js';

type Row = Pick<QuestionRow | DistanceRow, 'graph' | 'timings'>;

const byGraph = ({ graph, timings }: Row): Comparison => ({ work: graph, timings });

export function questionsOf(runs: Runs, part: string): Comparison[] {
  return runs.rows<Row>(`reach-${part}`).map(byGraph);
}

function times(runs: Runs): string[] {
  const line = (call: string, part: string, way: string): string[] => {
    const rows = questionsOf(runs, part);
    const graphs = distinct(rows.map(({ work }) => work));
    return [call, String(graphs.length), range(rows.map(({ timings }) => timings[way].median))];
  };
  return [
    table(
      ['one question', 'graphs', 'from the quickest to the slowest'],
      [
        line('`graph.reaches`, a search', 'real', 'reaches'),
        line('`index.has`, by label', 'graphology', 'has'),
        line('`index.hasIndex`', 'real', 'hasIndex'),
        line('`closure.hasIndex`', 'real', 'closure'),
        line('`graph.distance`, a search', 'distances', 'search'),
        line('`distanceIndex.distance`', 'distances', 'index'),
      ],
    ),
  ];
}

function ratios(runs: Runs): string[] {
  const [real, generated, distances] = ['real', 'generated', 'distances'].map((part) => questionsOf(runs, part));
  const shapes = runs
    .rows<ShapeRow>('reach-shapes')
    .map(({ graph, pairs, timings }) => ({ work: `${graph}: ${pairs}`, timings }));
  const labels = runs.rows<LabelRow>('reach-labels').map(byGraph);
  return [
    matchTable([
      ['`reaches`', 'a plain search', between(real, 'reaches', 'plain search')],
      ['`hasIndex`', "the closure's", between(real, 'hasIndex', 'closure')],
      ['`hasIndex`, large generated graphs', '`reaches`', between(generated, 'hasIndex', 'reaches')],
      ['`hasIndex`, skewed pairs on many shapes', '`reaches`', between(shapes, 'hasIndex', 'reaches')],
      ['`has`', 'a `Map` and `hasIndex`', between(labels, 'has', 'Map')],
      ['`distanceIndex.distance`', '`graph.distance`', between(distances, 'index', 'search')],
    ]),
  ];
}

export const QUESTIONS: Blocks = { 'question-times': times, 'question-ratios': ratios };
