// Runs the models of a file on background threads.
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type JobOptions, runJob } from '../../jobs/job.js';
import { wrongType } from '../../support/checks.js';
import { failure, hasCode, messageOf } from '../../support/errors.js';
import { describe, printable } from '../../support/text.js';
import { digestOfFile, listModelsJob, type PieceReport, type PieceRequest, tallyModelJob } from './model-job.js';
import { numbersOf } from './request.js';
import type { EstimateTask, FileVersion, ModelsFile } from './types.js';

function pathOf(models: unknown): string {
  if (models instanceof URL || (typeof models === 'string' && models.startsWith('file:'))) return fileURLToPath(models);
  if (typeof models === 'string' && models !== '') return resolve(models);
  throw wrongType('models', 'the path or file URL of a module', models);
}

/** When a thread that runs the user's code dies, that code is the likely cause. */
async function blaming<Result>(culprit: string, job: Promise<Result>): Promise<Result> {
  try {
    return await job;
  } catch (error) {
    if (!hasCode(error, 'BITWALK_JOB_FAILED')) throw error;
    const { exitCode, cause } = error as { exitCode?: number; cause?: unknown };
    if (exitCode !== undefined) {
      throw failure('BITWALK_JOB_FAILED', `${culprit} called process.exit(${exitCode}); throw an error instead`);
    }
    if (cause === undefined) throw error;
    throw failure('BITWALK_JOB_FAILED', `${culprit} lost its thread: ${messageOf(cause)}`, { cause });
  }
}

/** `models` is a path or a file URL. */
export async function versionOf(models: unknown): Promise<FileVersion> {
  const path = pathOf(models);
  return { path, digest: await digestOfFile(path) };
}

/** Loads a file of models, to see that it works and what it exports. */
export async function openModels(models: unknown, options?: JobOptions): Promise<ModelsFile> {
  const file = await versionOf(models);
  return blaming(`The models file ${printable(file.path)}`, runJob(listModelsJob, file, options));
}

export function evaluateOnThread(request: PieceRequest, options?: JobOptions): Promise<PieceReport> {
  return blaming(`The model ${describe(request.task.model)}`, runJob(tallyModelJob, request, options));
}

/** Evaluates one range for a caller on another machine. */
export async function tallyModel(
  file: ModelsFile,
  task: EstimateTask,
  options?: JobOptions,
): Promise<{ numbers: Float64Array; codeDigest: string }> {
  const report = await evaluateOnThread({ file, task, identifiesCode: true }, options);
  return { numbers: numbersOf(report), codeDigest: report.codeDigest as string };
}
