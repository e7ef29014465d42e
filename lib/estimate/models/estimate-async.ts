import { checkStopping } from '../stopping.js';
import type { Estimate, EstimateToTolerance } from '../types.js';
import { checkOptions } from '../../support/checks.js';
import { ownCode } from '../../support/version.js';
import { presentOccasion } from './occasion.js';
import { checkEstimate } from './request.js';
import type { AsyncEstimateOptions, AsyncToleranceOptions } from './types.js';

/** As the other form, but it goes on until the interval's half-width is within the tolerance. */
export function estimateAsync(
  models: string | URL,
  name: string,
  options: AsyncToleranceOptions,
): Promise<EstimateToTolerance>;
/**
 * Estimates the mean of a model on this machine's background threads, with the bits that `estimate` gives. `models` is
 * the path or file URL of a module, which exports under `name` a function or `{ f, points, randomization }`.
 */
export function estimateAsync(models: string | URL, name: string, options: AsyncEstimateOptions): Promise<Estimate>;
export async function estimateAsync(
  models: string | URL,
  name: string,
  options: AsyncEstimateOptions | AsyncToleranceOptions,
): Promise<Estimate> {
  const given = checkOptions(options as AsyncToleranceOptions, [
    'stream',
    'samples',
    'replications',
    'level',
    'tolerance',
    'maxEvaluations',
    'signal',
    'onProgress',
  ]);
  const request = checkEstimate(name, given, checkStopping(given));
  const occasion = presentOccasion({ ...globalThis.process?.env });
  const { estimateOnThreads } = await ownCode(import('#platform/estimate/models/threads'));
  return estimateOnThreads(models, request, occasion, { signal: given.signal, onProgress: given.onProgress });
}
