// Replaces a file all at once: until the new content is whole and on the disk, the old file stays as it was.
import type { Stats } from 'node:fs';
import { fs, paths } from '#host/builtins';
import { hasCode } from '../support/errors.js';
import { untilAborted } from '../support/pacer.js';
import { call, runLater, runNow, sleep, step, type Steps } from './writing/steps.js';
import { identityOf, targetOf, type WriteTarget } from './writing/target.js';
import { Turn } from './writing/turn.js';

export type Chunks = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

interface Write {
  /** Writes the content at the descriptor's own position. */
  fill: (descriptor: number) => Steps;
  signal?: AbortSignal | undefined;
  isOvertaken?: () => boolean;
}

const { O_RDONLY, O_WRONLY, O_CREAT, O_EXCL, O_SYNC, O_NONBLOCK, W_OK } = fs.constants;
/** What Windows answers while another program has the old file open. */
const HELD_OPEN = ['EPERM', 'EACCES', 'EBUSY'];
/** About 1.3 s in all: enough for a virus scanner or a short read to finish, and no hang behind a program that stays. */
const RENAME_WAITS_MS = [10, 20, 40, 80, 160, 320, 640];
/** Waits double up to this, so that a pipe's quick reader is kept fed and a stalled one costs next to nothing. */
const LONGEST_WAIT_MS = 32;

/** Set under `node --permission`. */
const { permission } = process as { permission?: { has(scope: string, path: string): boolean } };
const unfinished = new Set<string>();

function removeUnfinished(): void {
  for (const path of unfinished) fs.rmSync(path, { force: true });
}

/** Rewords an error of Node's, which keeps its code. */
function reworded(error: unknown, reword: (message: string) => string): unknown {
  const { message } = (error ?? {}) as Partial<Error>;
  if (typeof message === 'string' && reword(message) !== message) (error as Error).message = reword(message);
  return error;
}

function* succeeds(steps: Steps<unknown>): Steps<boolean> {
  try {
    yield* steps;
    return true;
  } catch {
    return false;
  }
}

/** Tries again for as long as the system answers `notYet`. To block would hold a libuv thread, which nothing can stop. */
function* whenReady(notYet: string, attempt: () => Steps<number>, signal?: AbortSignal): Steps<number> {
  for (let waitMs = 0; ; waitMs = Math.min(2 * waitMs || 1, LONGEST_WAIT_MS)) {
    yield* sleep(waitMs - 1, signal);
    try {
      return yield* attempt();
    } catch (error) {
      if (!hasCode(error, notYet)) throw error;
    }
  }
}

function* writeBytes(descriptor: number, bytes: Uint8Array, signal?: AbortSignal): Steps {
  for (let at = 0; at < bytes.length;) {
    at += yield* whenReady('EAGAIN', () => call('write', descriptor, bytes.subarray(at)), signal);
  }
}

function* using(opening: Steps<number>, use: (descriptor: number) => Steps): Steps {
  const descriptor = yield* opening;
  try {
    yield* use(descriptor);
  } finally {
    yield* call('close', descriptor);
  }
}

/** Only root may give a file away, and others only to a group of their own. What the system allows is kept. */
function* copyOwnerAndMode(descriptor: number, draft: string, { uid, gid, mode }: Stats): Steps {
  // The permission model allows these only by name. A descriptor is safer: nobody can swap a link in for it.
  const giveTo = (owner: number): Steps<boolean> =>
    succeeds(permission ? call('chown', draft, owner, gid) : call('fchown', descriptor, owner, gid));
  const keptGroup = (yield* giveTo(uid)) || (yield* giveTo(-1));
  // What the old group was allowed must not pass to another, which gets no more than everybody has.
  const newMode = mode & (keptGroup ? 0o777 : 0o707 | ((mode & 0o007) << 3));
  yield* permission ? call('chmod', draft, newMode) : call('fchmod', descriptor, newMode);
}

function* renameOver(draft: string, path: string, { signal, isOvertaken }: Write): Steps {
  for (let attempt = 0; ; attempt++) {
    try {
      return yield* isOvertaken?.() ? call('unlink', draft) : call('rename', draft, path);
    } catch (error) {
      if (process.platform !== 'win32' || !HELD_OPEN.some((code) => hasCode(error, code))) throw error;
      const why = 'Windows cannot replace a file that a program has open. Close it there, or save under another name';
      if (attempt === RENAME_WAITS_MS.length) throw reworded(error, (message) => `${message}. ${why}.`);
    }
    yield* sleep(RENAME_WAITS_MS[attempt], signal);
  }
}

/** Makes a draft, which must not exist yet, and gives it the target's name once it is on the disk. A failure leaves no file. */
function* writeDraft(draft: string, { path, old }: WriteTarget, write: Write): Steps {
  // Node's permission model forbids fsync, so there each write waits for the disk instead.
  const flags = O_WRONLY | O_CREAT | O_EXCL | (permission ? O_SYNC : 0);
  try {
    yield* using(call('open', draft, flags, old ? 0o600 : 0o666), function* (descriptor) {
      if (unfinished.add(draft).size === 1) process.on('exit', removeUnfinished);
      if (old) yield* copyOwnerAndMode(descriptor, draft, old);
      yield* write.fill(descriptor);
      if (!permission) yield* call('fsync', descriptor);
    });
    if (draft !== path) yield* renameOver(draft, path, write);
  } catch (error) {
    if (unfinished.has(draft)) yield* succeeds(call('unlink', draft));
    const remedy = '. To replace a file safely, bitwalk needs --allow-fs-read and --allow-fs-write for its folder.';
    const lacksLeave = draft === path && hasCode(error, 'EEXIST');
    // The caller has never heard of the draft.
    throw reworded(error, (message) => message.replace(draft, () => path) + (lacksLeave ? remedy : ''));
  } finally {
    if (unfinished.delete(draft) && unfinished.size === 0) process.off('exit', removeUnfinished);
  }
}

function* writeTo(target: WriteTarget, write: Write): Steps {
  const { path, old, descriptor } = target;
  if (descriptor !== undefined) return yield* write.fill(descriptor);
  if (old?.isFIFO()) {
    const whenRead = whenReady('ENXIO', () => call('open', path, O_WRONLY | O_NONBLOCK), write.signal);
    return yield* using(whenRead, write.fill);
  }
  if (old && !old.isFile()) return yield* using(call('open', path, O_WRONLY), write.fill);
  const folder = paths.dirname(path);
  const draft = `${folder}${paths.sep}.bitwalk-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  // With leave for one name alone, a new file can still be made. An old one could only be overwritten, and so be lost.
  if (permission && !['fs.read', 'fs.write'].every((scope) => permission.has(scope, paths.resolve(draft)))) {
    return yield* writeDraft(path, target, write);
  }
  // A rename asks only the folder's leave, and would replace a read-only file.
  if (old) yield* call('access', path, W_OK);
  yield* writeDraft(draft, target, write);
  // This makes the new name last through a power cut, but not every system can.
  yield* succeeds(using(call('open', folder, O_RDONLY), (opened) => call('fsync', opened)));
}

/**
 * Writes a file atomically. It follows links, keeps the old file's owner, group and mode, and refuses a read-only one.
 * A pipe, a device or a descriptor such as `/dev/stdout` is written directly. Writes to one file take effect in the
 * order of their calls. A caller that has to wait before it calls this takes its `turn` first.
 */
export function writeAtomically(path: string, chunks: Chunks, signal?: AbortSignal, turn?: Turn): Promise<void> {
  if (!turn) return Turn.take((taken) => writeAtomically(path, chunks, signal, taken));
  async function writeChunks(descriptor: number): Promise<void> {
    for await (const chunk of chunks) await runLater(writeBytes(descriptor, chunk, signal));
    await runLater(sleep(0, signal));
  }
  const waitFor = (later: () => Promise<void>): Steps => step({ now: () => {}, later });
  function* steps(ours: Turn): Steps {
    const file = yield* identityOf(yield* targetOf(path));
    yield* waitFor(() => untilAborted(signal, () => ours.waitAt(file)));
    const fill = (descriptor: number): Steps => waitFor(() => writeChunks(descriptor));
    // An earlier write may have made the file meanwhile, so it is looked at again.
    yield* writeTo(yield* targetOf(path), { fill, signal, isOvertaken: () => ours.overtakenAt.has(file) });
  }
  return runLater(steps(turn));
}

/** As `writeAtomically`, for a plain call that cannot wait. */
export function writeAtomicallySync(path: string, bytes: Uint8Array): void {
  function* steps(): Steps {
    const target = yield* targetOf(path);
    yield* writeTo(target, { fill: (descriptor) => writeBytes(descriptor, bytes) });
    Turn.overtakeAll(yield* identityOf(target));
  }
  runNow(steps());
}
