// The JSON of a job and of its reply. It holds numbers and names only, and whoever receives it checks every field.
import { MAX_EDGES, MAX_NODES } from '../graph/core/adjacency.js';
import type { LabelData } from '../graph/labels/labels.js';
import type { PairsQuery } from '../graph/pairs/plan.js';
import type { EstimateTask } from '../estimate/models/types.js';
import { checkBoolean, checkChoice, checkInteger, checkOptions, wrongType } from '../support/checks.js';
import { type ErrorCode, failure, messageOf } from '../support/errors.js';
import { MAX_ARRAY_LENGTH } from '../support/memory.js';
import { describe, printable } from '../support/text.js';
import { VERSION } from '../support/version.js';
import type { Range } from '../support/ranges.js';
import type { StripeFile } from './results.js';

/** Where the stripes of a run go within each worker's folder, and the labels that their files need. */
export interface Saving {
  readonly folder: string;
  readonly labelKind: LabelData['kind'];
  readonly labelBytes: number;
  readonly labelDigest: string;
}

/** Asks for each node's number of targets in place of the rows. */
export interface Counting {
  /** Whether the squares of a `PairGrid` follow the counts. */
  readonly plotted: boolean;
  readonly saving: Saving | undefined;
}

export interface StripeTask extends Range {
  readonly digest: string;
  readonly nodeCount: number;
  readonly edgeCount: number;
  readonly kind: PairsQuery['kind'];
  /** In hexadecimal, as it may be of any size. */
  readonly k: string;
  readonly reflexive: boolean;
  readonly maxBytes: number;
  readonly counting?: Counting | undefined;
}

export type Task = StripeTask | EstimateTask;

/** The models that a worker ran. */
export interface ModelsUsed {
  /** Of their file, and of all that it imports. */
  readonly digest: string;
  /** As `host:path`, for a message. */
  readonly place: string;
}

/** What a reply says beside its result. */
export interface Remarks {
  readonly file?: StripeFile | undefined;
  readonly models?: ModelsUsed | undefined;
}

export type Reply =
  /** The result is a blob of this many 32-bit cells. */
  | ({ readonly kind: 'done'; readonly cells: number; readonly digest: string } & Remarks)
  | { readonly kind: 'tooLarge'; readonly message: string }
  /** Redis no longer has the run or its graph. */
  | { readonly kind: 'lost' };

const STRIPE_KINDS = ['closure', 'withinHops', 'exactWalks'] as const;
const ESTIMATE_KINDS = ['samples', 'replications'] as const;
const DIGEST = /^[\da-f]{64}$/;
const HEXADECIMAL = /^[\da-f]{1,100000}$/;
/** One name, which cannot lead out of the worker's own folder. */
const FOLDER_NAME = /^\w[\w-]{0,99}$/;
const LONGEST_MESSAGE = 1000;
/** The errors that mean to the caller what they meant on the worker. */
const PASSED_CODES: readonly ErrorCode[] = [
  'BITWALK_INVALID_TYPE',
  'BITWALK_OUT_OF_RANGE',
  'BITWALK_INVALID_STATE',
  'BITWALK_LIMIT',
  'BITWALK_MEMORY_LIMIT',
  'BITWALK_UNSUPPORTED',
];

function fieldsOf(name: string, value: unknown): Record<string, unknown> {
  if (typeof value === 'object' && value !== null) return value as Record<string, unknown>;
  throw wrongType(name, 'an object', value);
}

function checkText(name: string, value: unknown, expected = 'a string', pattern = /^/): string {
  if (typeof value === 'string' && pattern.test(value)) return value;
  throw wrongType(name, expected, value);
}

function checkRange(fields: Record<string, unknown>, end?: number): Range {
  const from = checkInteger('from', fields.from, 0, end);
  return { from, to: checkInteger('to', fields.to, from, end) };
}

function checkSaving(value: unknown): Saving {
  const fields = fieldsOf('saving', value);
  return {
    folder: checkText('folder', fields.folder, 'a name of letters, digits and hyphens', FOLDER_NAME),
    labelKind: checkChoice('labelKind', fields.labelKind, ['indices', 'ordinals', 'table']),
    labelBytes: checkInteger('labelBytes', fields.labelBytes, 0, MAX_ARRAY_LENGTH),
    labelDigest: checkText('labelDigest', fields.labelDigest, 'a SHA-256 digest', DIGEST),
  };
}

function checkCounting(value: unknown): Counting {
  const { plotted, saving } = fieldsOf('counting', value);
  return { plotted: checkBoolean('plotted', plotted), saving: saving === undefined ? undefined : checkSaving(saving) };
}

function checkStripeTask(kind: StripeTask['kind'], fields: Record<string, unknown>): StripeTask {
  const nodeCount = checkInteger('nodeCount', fields.nodeCount, 0, MAX_NODES);
  return {
    kind,
    ...checkRange(fields, nodeCount),
    digest: checkText('digest', fields.digest, 'a SHA-256 digest', DIGEST),
    nodeCount,
    edgeCount: checkInteger('edgeCount', fields.edgeCount, 0, MAX_EDGES),
    k: checkText('k', fields.k, 'at most 100,000 hexadecimal digits', HEXADECIMAL),
    reflexive: checkBoolean('reflexive', fields.reflexive),
    maxBytes: checkInteger('maxBytes', fields.maxBytes, 1),
    counting: fields.counting === undefined ? undefined : checkCounting(fields.counting),
  };
}

function checkEstimateTask(kind: EstimateTask['kind'], fields: Record<string, unknown>): EstimateTask {
  const { seed } = fields;
  if (!Array.isArray(seed) || seed.length !== 6) throw wrongType('seed', 'six integers', seed);
  return {
    kind,
    ...checkRange(fields),
    model: checkText('model', fields.model),
    seed: seed.map((term, i) => checkInteger(`seed[${i}]`, term)),
    precise: checkBoolean('precise', fields.precise),
  };
}

/** Releases may order nodes or round numbers differently, so they do not share work. */
export function payloadOf(task: Task): object {
  return { release: VERSION, ...task };
}

export function checkPayload(payload: unknown): Task {
  const { release: theirs, ...fields } = fieldsOf('The payload of a job', payload);
  if (theirs !== VERSION) {
    const versions = `The job is for bitwalk ${describe(theirs)}, and this worker runs ${describe(VERSION)}`;
    throw failure('BITWALK_UNSUPPORTED', `${versions}; install the same version everywhere`);
  }
  const kind = checkChoice('kind', fields.kind, [...STRIPE_KINDS, ...ESTIMATE_KINDS]);
  const isEstimate = kind === 'samples' || kind === 'replications';
  const task = isEstimate ? checkEstimateTask(kind, fields) : checkStripeTask(kind, fields);
  checkOptions(fields, Object.keys(task));
  return task;
}

export function malformedResult(cause: string): Error {
  return failure('BITWALK_JOB_FAILED', `A worker sent a malformed result: ${cause}`);
}

/** Text from another process, made fit for a message. */
function quoted(text: string): string {
  return printable(text.slice(0, LONGEST_MESSAGE));
}

function checkFile(value: unknown): StripeFile {
  const { host, path, byteLength } = fieldsOf('file', value);
  return {
    host: checkText('host', host),
    path: checkText('path', path),
    byteLength: checkInteger('byteLength', byteLength),
  };
}

function checkModels(value: unknown): ModelsUsed {
  const { digest, place } = fieldsOf('models', value);
  return { digest: checkText('digest', digest, 'a SHA-256 digest', DIGEST), place: quoted(checkText('place', place)) };
}

export function checkReply(value: unknown): Reply {
  try {
    const fields = fieldsOf('the reply', value);
    const kind = checkChoice('kind', fields.kind, ['done', 'tooLarge', 'lost']);
    if (kind === 'lost') return { kind };
    if (kind === 'tooLarge') return { kind, message: quoted(checkText('message', fields.message)) };
    const digest = checkText('digest', fields.digest, 'a SHA-256 digest', DIGEST);
    const file = fields.file === undefined ? undefined : checkFile(fields.file);
    const models = fields.models === undefined ? undefined : checkModels(fields.models);
    return { kind, cells: checkInteger('cells', fields.cells), digest, file, models };
  } catch (error) {
    throw malformedResult(messageOf(error));
  }
}

/** BullMQ keeps only the message of an error, so the code goes in front of it. */
export function reasonOf(error: unknown): string {
  const { code } = (error ?? {}) as { code?: ErrorCode };
  return `${code && PASSED_CODES.includes(code) ? `${code}: ` : ''}${messageOf(error)}`;
}

export function errorFromReason(reason: string): Error {
  const code = PASSED_CODES.find((passed) => reason.startsWith(`${passed}: `));
  const message = quoted(code ? reason.slice(code.length + 2) : reason);
  return failure(code ?? 'BITWALK_JOB_FAILED', `A worker failed: ${message}`);
}
