// The background jobs of estimates. A model is the user's own synchronous code, so it never runs on the caller's
// thread, which may have requests to answer or a lock to renew.
import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import { evaluatePiece, type Findings, joinFindings } from '../evaluate.js';
import { type Experiment, type Plan, planExperiment } from '../experiment.js';
import { LEAST_REPLICATIONS, type Stopping } from '../stopping.js';
import type { Model } from '../types.js';
import { PASS_THE_STREAM } from '../warnings.js';
import type { Job } from '../../jobs/definition.js';
import { MRG32k3a } from '../../random/mrg32k3a.js';
import { ERROR_CLASSES, failure } from '../../support/errors.js';
import { fileError } from '../../support/file-error.js';
import type { Progress } from '../../support/progress.js';
import { divide, type Range } from '../../support/ranges.js';
import { describe } from '../../support/text.js';
import { digestOfLoading } from './loaded-code.js';
import { loadTypeScriptAsCallerDoes } from './tsx.js';
import type { EstimateTask, FileVersion, ModelsFile, Occasion, RqmcModel } from './types.js';

export interface PieceRequest {
  file: FileVersion;
  task: EstimateTask;
  /** With a tolerance: that, and the points of this round. */
  stopping?: Stopping | undefined;
  points?: Range | undefined;
  /** Asks for `codeDigest`, by which the work of several machines is known to be of one model. */
  identifiesCode?: boolean;
  /** Without it, any thread that has loaded the file will do. */
  occasion?: Occasion | undefined;
}

export type PieceReport = Findings & Pick<Plan, 'set'> & { codeDigest?: string | undefined };

const PROGRESS_STEPS = 16;

/** By path, for the files that this thread has loaded. */
const codeDigests = new Map<string, string>();
const versionsLoaded = new Map<string, string>();

function isModel(entry: [string, unknown]): entry is [string, Model | RqmcModel] {
  return typeof entry[1] === 'function' || typeof (entry[1] as Partial<RqmcModel> | null)?.f === 'function';
}

/** A model may throw anything, and much of that cannot leave this thread. Its text, code, stack and built-in class can. */
function plainError(thrown: unknown): Error {
  const { message, code, stack } = (thrown ?? {}) as { message?: unknown; code?: unknown; stack?: unknown };
  const text = typeof thrown === 'string' ? thrown : message;
  const Class = ERROR_CLASSES.find((known) => thrown instanceof known) ?? Error;
  // BullMQ takes an empty reason for none.
  const error = new Class(
    typeof text === 'string' && text ? text : `A model threw ${inspect(thrown).split('\n    at ')[0]}`,
  );
  if (typeof stack === 'string') error.stack = stack;
  return typeof code === 'string' ? Object.assign(error, { code }) : error;
}

export async function digestOfFile(path: string): Promise<string> {
  return createHash('sha256')
    .update(await readFile(path))
    .digest('hex');
}

/** The named exports, and the fields of a default export, which is also where `module.exports` shows. */
async function importModels(path: string): Promise<Map<string, Model | RqmcModel>> {
  try {
    loadTypeScriptAsCallerDoes();
    const url = pathToFileURL(path).href;
    const exports = (await import(/* webpackIgnore: true */ /* @vite-ignore */ url)) as { default?: object };
    const { default: main, ...named } = exports;
    const fields = typeof main === 'object' ? main : undefined;
    return new Map(Object.entries<unknown>({ ...fields, ...named }).filter(isModel));
  } catch (error) {
    throw fileError(path, undefined, `the models did not load: ${plainError(error).message}`);
  }
}

async function listModels({ path, digest }: FileVersion): Promise<ModelsFile> {
  const names = [...(await importModels(path)).keys()];
  if (names.length > 0) return { path, digest, names };
  throw fileError(path, undefined, 'it exports no model; export a function, or { f, points, randomization }, by name');
}

function experimentOf(model: Model | RqmcModel, { task, stopping }: PieceRequest): Experiment {
  const { kind, model: name, seed, precise, to } = task;
  const stream = new MRG32k3a();
  stream.setSeed(seed);
  stream.increasedPrecision(precise);
  // A piece may be shorter than any whole estimate.
  const units = Math.max(to, LEAST_REPLICATIONS);
  if (kind === 'samples')
    return planExperiment(typeof model === 'function' ? model : model.f, { stream, samples: units });
  if (typeof model === 'function' || typeof model.randomization?.setStream !== 'function') {
    const remedy = 'ask for samples, or export it as { f, points, randomization }';
    throw failure('BITWALK_INVALID_TYPE', `The model ${describe(name)} has no randomized points; ${remedy}`);
  }
  const { f, points, randomization } = model;
  randomization.setStream(stream);
  // A tolerance allows infinitely many points.
  const tolerance = stopping && { absolute: stopping.absolute, relative: stopping.relative };
  return planExperiment(f, { points, randomization, replications: units, tolerance });
}

async function modelOf({ file, task, identifiesCode }: PieceRequest): Promise<Model | RqmcModel> {
  // An idle thread ends, and the next one loads the file again.
  if ((await digestOfFile(file.path)) !== file.digest) {
    const remedy = 'ask again, and first restart the worker if there is one';
    throw failure('BITWALK_UNSUPPORTED', `The models file has changed since it was opened; ${remedy}`);
  }
  // Only where no thread can start does one thread meet two versions of a file.
  if ((versionsLoaded.get(file.path) ?? file.digest) !== file.digest) {
    throw failure('BITWALK_UNSUPPORTED', 'The models file has changed, and no thread can start to load it again');
  }
  versionsLoaded.set(file.path, file.digest);
  if (identifiesCode && !codeDigests.has(file.path)) {
    codeDigests.set(file.path, await digestOfLoading(file.path, () => importModels(file.path)));
  }
  const models = await importModels(file.path);
  const model = models.get(task.model);
  if (model) return model;
  const names = [...models.keys()].map((name) => describe(name)).join(', ') || 'none';
  throw failure('BITWALK_OUT_OF_RANGE', `The models file has no model ${describe(task.model)}; it has ${names}`);
}

async function evaluateRequest(request: PieceRequest, progress: Progress): Promise<PieceReport> {
  const { task, points } = request;
  const model = await modelOf(request);
  try {
    const experiment = experimentOf(model, request);
    const steps = divide(task, PROGRESS_STEPS).map((range) => {
      const findings = evaluatePiece(experiment, { ...range, points });
      if (findings.drewElsewhere) {
        const fault = 'draws from a stream of its own, whose numbers every thread would repeat';
        throw failure('BITWALK_INVALID_STATE', `The model ${describe(task.model)} ${fault}. ${PASS_THE_STREAM}`);
      }
      progress((range.to - task.from) / (task.to - task.from));
      return findings;
    });
    return {
      ...joinFindings({ ...task, points }, steps),
      set: experiment.set,
      codeDigest: codeDigests.get(request.file.path),
    };
  } catch (error) {
    throw plainError(error);
  }
}

/** A scramble stays in its point set, which other models may share. So each gets a thread that no other has used. */
export function threadKeyOf({ file, task, identifiesCode, occasion }: PieceRequest): string {
  return JSON.stringify([file.path, file.digest, task.model, task.kind, identifiesCode, occasion?.id]);
}

export const listModelsJob: Job<'listModels', FileVersion, ModelsFile> = {
  name: 'listModels',
  lane: 'computing',
  run: listModels,
  threadKey: ({ path, digest }) => JSON.stringify([path, digest]),
};
export const tallyModelJob: Job<'tallyModel', PieceRequest, PieceReport> = {
  name: 'tallyModel',
  lane: 'computing',
  run: evaluateRequest,
  threadKey: threadKeyOf,
  threadEnv: ({ occasion }) => occasion?.env,
};
