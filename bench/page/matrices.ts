// The figures of bit matrices and vectors, and of each backend.
import type { PeakRow } from '../peers/sweep.js';
import type { Comparison } from '../report.js';
import { teraOperations } from './chart.js';
import { comparisonTable, oursIn, peersIn, ratioOf } from './ratios.js';
import type { Runs } from './runs.js';
import { type Blocks, distinct, listOf, percent, table } from './text.js';

function products(runs: Runs): string[] {
  const rowsOf = (part: string, name: (work: string, title: string) => string): Comparison[] =>
    runs
      .sections(`peers-${part}`)
      .flatMap(({ title, rows }) => rows.map((row) => ({ ...row, work: name(row.work, title) })));
  const gf2 = [
    ...['gf2', 'small'].flatMap((part) => rowsOf(part, (work) => `product, ${work}`)),
    ...rowsOf('algebra', (work, title) => `${work}, ${title}`),
  ];
  const [boolean] = runs.sections('peers-boolean');
  return [comparisonTable('GF(2)', gf2), comparisonTable(boolean.title, boolean.rows)];
}

function peaks(runs: Runs): string[] {
  const rows = runs.rows<PeakRow>('sweep-peaks');
  const lines = rows.map(({ work, n, product, instruction, peak, peakOperations }) => {
    const most = teraOperations(peakOperations, peak);
    return [work, instruction, most.toPrecision(3), percent(teraOperations(n ** 3, product) / most)];
  });
  const [rings, threads] = runs.sections('peers-threads');
  const last = ({ timings }: Comparison): string => ratioOf(...(Object.values(timings) as Parameters<typeof ratioOf>));
  const gains = threads.rows.map((row) => `${last(row)} for the ${row.work} product`);
  return [
    table([`dense, n = ${rows[0].n}`, 'instruction', 'peak, 10¹² a second', 'share reached'], lines),
    `A dense Boolean product that does not fill up takes ${last(rings.rows[0])} the time of one over GF(2). ` +
      `A second thread gains ${listOf(gains)}.`,
  ];
}

function vectors(runs: Runs): string[] {
  const [{ rows }] = runs.sections('peers-vectors');
  const [peer] = peersIn(rows);
  const cells = rows.map((row) => {
    const [operation, length] = row.work.split(', ');
    return { operation, length, ratio: ratioOf(oursIn(row), row.timings[peer]) };
  });
  const lines = distinct(cells.map(({ operation }) => operation)).map((name) => [
    name,
    ...cells.filter(({ operation }) => operation === name).map(({ ratio }) => ratio),
  ]);
  return [table([`beside ${peer}`, ...distinct(cells.map(({ length }) => length))], lines)];
}

function backends(runs: Runs): string[] {
  const [{ rows }] = runs.sections('kernels');
  const isas = Object.keys(rows[0].timings).filter((isa) => isa !== 'typescript');
  const lines = rows.map(({ work, timings }) => [
    work,
    ...isas.map((isa) => ratioOf(timings[isa], timings.typescript)),
  ]);
  return [table(['times as fast as the fallback', ...isas.map((isa) => `\`${isa}\``)], lines)];
}

export const MATRICES: Blocks = { products, peaks, vectors, backends };
