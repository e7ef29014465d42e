import { renderChart, type Series } from '../../plot/chart.js';
import { OrnsteinUhlenbeckWithIntegratedProcess } from '../../processes/mean-reverting.js';
import type { StochasticProcess } from '../../processes/stochastic-process.js';
import { formatCount } from '../../support/text.js';
import { print, printLines } from '../output.js';
import { buildSimulation, type Simulation } from './build.js';
import type { SimulateFlags } from './models.js';

/** More values than this make a file that viewers refuse. */
const MOST_DRAWN_VALUES = 2 ** 20;

function columnNames(process: StochasticProcess): string[] {
  if (process instanceof OrnsteinUhlenbeckWithIntegratedProcess) return ['x', 'integral'];
  return process.width() === 1 ? ['x'] : Array.from({ length: process.width() }, (_, i) => `x_${i}`);
}

/** The next path, as one array for each of `columnNames`. */
function nextColumns(process: StochasticProcess): Float64Array[] {
  const path = process.generatePaths(1);
  if (process instanceof OrnsteinUhlenbeckWithIntegratedProcess) return [path, process.getIntegratedPath()];
  const width = process.width();
  return Array.from({ length: width }, (_, i) => process.times.map((_, j) => path[j * width + i]));
}

function* csvLines(process: StochasticProcess, paths: number): Generator<string> {
  const times = process.getObservationTimes();
  for (let path = 0; path < paths; path++) {
    const columns = nextColumns(process);
    // The header waits for the first path, so that a failure prints nothing.
    if (path === 0) yield ['path', 't', ...columnNames(process)].join(',');
    for (let j = 0; j < times.length; j++) yield `${path},${times[j]},${columns.map((column) => column[j]).join(',')}`;
  }
}

function drawing({ process, title, subtitle }: Simulation, paths: number): string {
  const times = process.getObservationTimes();
  const names = columnNames(process);
  const values = paths * times.length * names.length;
  if (values > MOST_DRAWN_VALUES) {
    const limit = `at most ${formatCount(MOST_DRAWN_VALUES)} values, but there are ${formatCount(values)}`;
    throw new Error(`--svg draws ${limit}; lower --paths or --steps`);
  }
  const drawn = Array.from({ length: paths }, () => nextColumns(process));
  // Paths of one column each get a colour. Otherwise each column does, and a NaN lifts the pen between paths.
  const joined = (pick: (columns: Float64Array[]) => Float64Array): number[] =>
    drawn.flatMap((columns) => [...pick(columns), NaN]);
  const series: Series[] =
    names.length === 1
      ? drawn.map(([y]) => ({ kind: 'line', x: times, y }))
      : names.map((name, i) => ({ kind: 'line', name, x: joined(() => times), y: joined((columns) => columns[i]) }));
  const heading = `${formatCount(paths)} ${paths === 1 ? 'path' : 'paths'} of ${title}`;
  return renderChart({ title: heading, subtitle, x: { label: 'time t' }, y: { label: 'X(t)' }, series });
}

/** Carries out `bitwalk simulate`. */
export async function writePaths(name: string, flags: SimulateFlags): Promise<void> {
  const simulation = buildSimulation(name, flags);
  const { paths = 1 } = flags;
  await (flags.svg ? print(drawing(simulation, paths)) : printLines(csvLines(simulation.process, paths)));
}
