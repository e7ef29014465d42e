// Finds out what a path that is to be written really names.
import type { Stats } from 'node:fs';
import { fs, paths } from '#host/builtins';
import { hasCode } from '../../support/errors.js';
import { call, step, type Steps } from './steps.js';

export interface WriteTarget {
  /** It is no link, unless it names a descriptor. */
  path: string;
  /** There is none if the name is free. */
  old?: Stats | undefined;
  descriptor?: number;
}

/** Where macOS and Linux list the descriptors of this process. `/dev/stdout` is a link into such a folder. */
const OWN_DESCRIPTOR = new RegExp(`^/(?:dev|proc/${process.pid}(?:/task/\\d+)?)/fd/(\\d+)$`);

function* look(how: 'stat' | 'lstat', path: string): Steps<Stats | undefined> {
  try {
    return yield* call(how, path);
  } catch (error) {
    // Under `node --permission`, a process may be allowed to write what it may not look at.
    if (hasCode(error, 'ENOENT') || hasCode(error, 'ERR_ACCESS_DENIED')) return undefined;
    throw error;
  }
}

export function* targetOf(given: string): Steps<WriteTarget> {
  // This also refuses a loop of links, so the walk below ends.
  const old = yield* look('stat', given);
  // `realpath` will not do: it fails on a link to a file that is yet to be made, and goes on through a descriptor.
  for (let path = given; ;) {
    const isLink = (yield* look('lstat', path))?.isSymbolicLink();
    const folder = paths.dirname(path);
    const realFolder = step({ now: () => fs.realpathSync.native(folder), later: () => fs.promises.realpath(folder) });
    if (isLink) path = paths.join(yield* realFolder, paths.basename(path));
    const descriptor = OWN_DESCRIPTOR.exec(path)?.[1];
    if (old && descriptor) return { path, old, descriptor: Number(descriptor) };
    if (!isLink) return { path, old };
    const next = yield* call('readlink', path);
    // `join` would cancel a `..` against the name before it, which is wrong if that name is itself a link.
    path = paths.isAbsolute(next) ? next : paths.dirname(path) + paths.sep + next;
  }
}

/** A text that is the same for every path to a target. A file is replaced, so it goes by its folder and its name. */
export function* identityOf({ path, old, descriptor }: WriteTarget): Steps<string> {
  if (old && (descriptor !== undefined || !old.isFile())) return `${old.dev}:${old.ino}`;
  const folder = yield* look('stat', paths.dirname(path));
  return folder ? `${folder.dev}:${folder.ino}/${paths.basename(path)}` : paths.resolve(path);
}
