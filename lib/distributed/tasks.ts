// What a worker does with a checked task.
import { hostname } from 'node:os';
import { join } from 'node:path';
import type { Adjacency } from '../graph/core/adjacency.js';
import { Labels } from '../graph/labels/labels.js';
import type { RelationData } from '../graph/pairs/relation-data.js';
import { tallyModel } from '../estimate/models/models-file.js';
import type { EstimateTask, ModelsFile } from '../estimate/models/types.js';
import { type JobOptions, runJob } from '../jobs/job.js';
import { usedCells } from '../rows/compressed-rows.js';
import { failure } from '../support/errors.js';
import { describe, formatCount } from '../support/text.js';
import { digestOf, writeBlob } from './blobs.js';
import type { InputCache } from './input-cache.js';
import { isWanted, resultPlace } from './keys.js';
import type { Ask } from './link.js';
import type { Remarks, Reply, Saving, StripeTask, Task } from './payloads.js';
import { saveStripe } from './stripe-files.js';
import { makeStripeJob } from './stripe-job.js';

export interface TaskContext {
  readonly ask: Ask;
  readonly jobId: string;
  readonly inputs: InputCache;
  readonly folder: string | undefined;
  readonly models: ModelsFile | undefined;
  readonly options: JobOptions;
}

/** A job that runs twice writes the same bytes to the same fields. */
async function deliver({ ask, jobId }: TaskContext, arrays: ArrayBufferView[], remarks?: Remarks): Promise<Reply> {
  const [digest, isWritten] = await Promise.all([digestOf(arrays), writeBlob(ask, resultPlace(jobId), arrays)]);
  const cells = arrays.reduce((sum, array) => sum + array.byteLength / 4, 0);
  return isWritten ? { kind: 'done', cells, digest, ...remarks } : { kind: 'lost' };
}

async function fetchGraph(task: StripeTask, { ask, inputs }: TaskContext): Promise<Adjacency | undefined> {
  const { digest, nodeCount, edgeCount } = task;
  const what = `graph of ${formatCount(nodeCount)} nodes and ${formatCount(edgeCount)} edges`;
  const buffers = await inputs.get(ask, digest, [4 * (nodeCount + 1), 4 * edgeCount], what);
  return buffers && { offsets: new Uint32Array(buffers[0]), targets: new Uint32Array(buffers[1]) };
}

/** Labels that are only to be written, so they have no hash table. */
async function fetchLabels(saving: Saving, count: number, { ask, inputs }: TaskContext): Promise<Labels | undefined> {
  const { labelKind: kind, labelBytes, labelDigest } = saving;
  if (kind !== 'table') return Labels[kind](count);
  const what = `list of ${formatCount(count)} labels`;
  const buffers = await inputs.get(ask, labelDigest, [4 * (count + 1), labelBytes], what);
  if (!buffers) return undefined;
  const [offsets, bytes] = [new Uint32Array(buffers[0]), new Uint8Array(buffers[1])];
  return Labels.fromData({ kind, count, offsets, bytes, slots: new Int32Array(1), key0: 0, key1: 0 });
}

function folderFor({ folder: name }: Saving, { folder }: TaskContext): string {
  if (folder !== undefined) return join(folder, name);
  throw failure('BITWALK_UNSUPPORTED', 'This worker has nowhere to save stripes; start every worker with --folder');
}

async function performStripe(task: StripeTask, context: TaskContext): Promise<Reply> {
  const saving = task.counting?.saving;
  const folder = saving && folderFor(saving, context);
  const labels = saving && (await fetchLabels(saving, task.nodeCount, context));
  const adjacency = await fetchGraph(task, context);
  if (!adjacency || (saving && !labels)) return { kind: 'lost' };
  const made = await runJob(makeStripeJob, { adjacency, task }, context.options);
  if ('tooLarge' in made) return { kind: 'tooLarge', message: made.tooLarge };
  const { data, counts } = made;
  const file = folder && labels && data ? await saveStripe(folder, data, labels, context.options.signal) : undefined;
  if (counts) return deliver(context, counts, { file });
  const { rows } = data as RelationData;
  return deliver(context, [rows.starts, rows.pool.subarray(0, usedCells(rows))]);
}

async function performEstimate(task: EstimateTask, context: TaskContext): Promise<Reply> {
  const { models: file } = context;
  if (!file?.names.includes(task.model)) {
    const known = file ? `its models are ${file.names.join(', ')}` : 'it was started without --models';
    throw failure('BITWALK_OUT_OF_RANGE', `This worker has no model ${describe(task.model)}; ${known}`);
  }
  const { numbers, codeDigest: digest } = await tallyModel(file, task, context.options);
  return deliver(context, [numbers], { models: { digest, place: `${hostname()}:${file.path}` } });
}

export async function perform(task: Task, context: TaskContext): Promise<Reply> {
  if (!(await isWanted(context.ask, context.jobId))) return { kind: 'lost' };
  return 'model' in task ? performEstimate(task, context) : performStripe(task, context);
}

export function describeTask(task: Task): string {
  const what = 'model' in task ? `${describe(task.model)}, ${task.kind}` : `${task.kind}, columns`;
  return `${what} ${task.from} up to ${task.to}`;
}
