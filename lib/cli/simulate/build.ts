// Makes the process that the flags of `bitwalk simulate` describe.
import { closest } from 'fastest-levenshtein';
import * as api from '../../entries/processes.js';
import { readTimes } from '../../processes/time-grid.js';
import { checkChoice, checkInteger } from '../../support/checks.js';
import { checkMemory } from '../../support/memory.js';
import { describe } from '../../support/text.js';
import { namingFlags, streamOfSeed } from '../sampling.js';
import { type ModelName, MODELS, type Parameter, PARAMETERS, type ProcessModel, type SimulateFlags } from './models.js';

const DEFAULT_STEPS = 256;
const FLAG_OF_PARAMETER = { d: '--steps', corrZ: '--correlation' };

export interface Simulation {
  process: api.StochasticProcess;
  /** The name of the process, and the method and parameters in use. */
  title: string;
  subtitle: string;
}

interface Choice {
  name: ModelName;
  model: ProcessModel;
  method: string;
}

/** Looks a process up by its name here, or by the name of its class. */
function choose(wanted: string, method: string | undefined): Choice {
  const names = new Map<string, { name: ModelName; method?: string }>();
  for (const [name, model] of Object.entries(MODELS) as [ModelName, ProcessModel][]) {
    names.set(name, { name });
    if (model.outer) names.set(model.outer, { name });
    else for (const [key, Class] of Object.entries(model.methods).reverse()) names.set(Class, { name, method: key });
  }
  const found = [...names].find(([key]) => key.toLowerCase() === wanted.toLowerCase())?.[1];
  if (!found) {
    const nearest = closest(wanted.slice(0, 100), [...names.keys()]);
    throw new Error(`Unknown process ${describe(wanted)}. The nearest is ${nearest}; --help lists them all`);
  }
  const model: ProcessModel = MODELS[found.name];
  const methods = Object.keys(model.methods);
  return { name: found.name, model, method: checkChoice('--method', method ?? found.method ?? methods[0], methods) };
}

function readParameters({ name, model }: Choice, flags: SimulateFlags): Record<string, number[]> {
  const known = Object.keys(model.defaults) as Parameter[];
  for (const flag of Object.keys(PARAMETERS) as Parameter[]) {
    const count = flags[flag]?.length ?? 0;
    if (count > 0 && !known.includes(flag))
      throw new Error(`${name} has no --${flag}; it takes --${known.join(', --')}`);
    const takesList = known.includes('coordinates') && flag !== 'coordinates';
    if (count > 1 && !takesList) throw new Error(`--${flag} takes one number for ${name}`);
  }
  const values = Object.fromEntries(known.map((flag) => [flag, flags[flag] ?? [model.defaults[flag] as number]]));
  if (values.coordinates && !flags.coordinates) {
    const lengths = [values.x0.length, values.mu.length, values.sigma.length, Math.sqrt(values.correlation.length)];
    values.coordinates = [Math.ceil(Math.max(values.coordinates[0], ...lengths))];
  }
  return values;
}

function construct(name: keyof typeof api, ...args: unknown[]): api.StochasticProcess {
  return new (api[name] as new (...args: unknown[]) => api.StochasticProcess)(...args);
}

function multivariate(
  { model, method }: Choice,
  values: Record<string, number[]>,
  stream: api.RandomStream,
): api.StochasticProcess {
  const c = checkInteger('--coordinates', values.coordinates[0], 1);
  checkMemory(32 * c * c, `The correlations of ${c} coordinates`);
  const spread = (flag: string, count: number): number[] => {
    if (values[flag].length === 1) return Array<number>(count).fill(values[flag][0]);
    if (values[flag].length === count) return values[flag];
    throw new Error(`--${flag} takes 1 or ${count} numbers for ${c} coordinates, but got ${values[flag].length}`);
  };
  const vectors = ['x0', 'mu', 'sigma'].map((flag) => spread(flag, c));
  const isMatrix = values.correlation.length > 1;
  const entries = spread('correlation', isMatrix ? c * c : c);
  const rows = vectors[0].map((_, i) => (isMatrix ? entries.slice(i * c, (i + 1) * c) : entries.with(i, 1)));
  const brownian = construct(model.methods[method], c, ...vectors, rows, stream);
  return model.outer ? construct(model.outer, c, ...vectors, brownian) : brownian;
}

function varianceGamma(
  { model, method }: Choice,
  [x0, theta, sigma, nu, rate]: number[],
  stream: api.RandomStream,
): api.StochasticProcess {
  const start = model.outer ? 0 : x0;
  const bridge = (variance = 1): api.GammaProcess => new api.GammaProcessBridge(0, 1, variance, stream);
  const source = method === 'diff-bridge' ? [bridge(), bridge()] : [stream];
  const process =
    method === 'bridge'
      ? new api.VarianceGammaProcess(start, new api.BrownianMotionBridge(0, theta, sigma, stream), bridge(nu))
      : construct(model.methods[method], start, theta, sigma, nu, ...source);
  return model.outer ? construct(model.outer, x0, rate, process) : process;
}

function makeProcess(
  choice: Choice,
  values: Record<string, number[]>,
  stream: api.RandomStream,
): api.StochasticProcess {
  const { name, model, method } = choice;
  const Class = model.methods[method];
  const numbers = Object.values(values).flat();
  if (name.startsWith('multivariate')) return multivariate(choice, values, stream);
  if (name.endsWith('variance-gamma')) return varianceGamma(choice, numbers, stream);
  if (name === 'inverse-gaussian') return construct(Class, 0, ...numbers, stream, stream);
  if (!model.outer) return construct(Class, ...numbers, stream);
  if (name === 'geometric-brownian') return construct(model.outer, ...numbers, construct(Class, 0, 0, 1, stream));
  return construct(model.outer, ...numbers, stream, construct(Class, 0, 1, 1, stream, stream));
}

export function buildSimulation(wanted: string, flags: SimulateFlags): Simulation {
  const { times, steps = DEFAULT_STEPS, horizon = 1, seed } = flags;
  const choice = choose(wanted, flags.method);
  const values = readParameters(choice, flags);
  const process = namingFlags(FLAG_OF_PARAMETER, () => makeProcess(choice, values, streamOfSeed(seed)));
  if (times?.length === 1) throw new Error('--times takes at least two times, such as 0,0.5,1');
  // Dividing last gives 0.3 where three steps of 0.1 give 0.30000000000000004.
  const evenTimes = (): Float64Array => readTimes(1, steps).map((j) => (j < steps ? (horizon * j) / steps : horizon));
  namingFlags(FLAG_OF_PARAMETER, () => process.setObservationTimes(times ?? evenTimes()));
  const settings = Object.entries(values).map(
    ([flag, value]) => `${flag} = ${value.length > 4 ? '…' : value.join(' ')}`,
  );
  return { process, title: choice.name, subtitle: [choice.method, ...settings].join(', ') };
}
