// Work on files that is written once, and then runs either at once or without blocking. It is a generator, which
// yields each call that it wants made: `const stats = yield* call('stat', path)`.
import type { Stats } from 'node:fs';
import { fs } from '#host/builtins';
import { abortError } from '../../support/errors.js';

/** The functions of node:fs that are used. Each takes a callback, and has a twin whose name ends in `Sync`. */
interface FileCalls {
  stat(path: string): Stats;
  lstat(path: string): Stats;
  readlink(path: string): string;
  access(path: string, mode: number): void;
  open(path: string, flags: number, mode?: number): number;
  write(descriptor: number, bytes: Uint8Array): number;
  fsync(descriptor: number): void;
  close(descriptor: number): void;
  chown(path: string, owner: number, group: number): void;
  fchown(descriptor: number, owner: number, group: number): void;
  chmod(path: string, mode: number): void;
  fchmod(descriptor: number, mode: number): void;
  rename(from: string, to: string): void;
  unlink(path: string): void;
}

type Step<Result = unknown> = { now: () => Result; later: () => Promise<Result> };
export type Steps<Result = void> = Generator<Step, Result, unknown>;

export function* step<Result>(ways: Step<Result>): Steps<Result> {
  return (yield ways) as Result;
}

export function call<Name extends keyof FileCalls>(
  name: Name,
  ...given: Parameters<FileCalls[Name]>
): Steps<ReturnType<FileCalls[Name]>> {
  type Result = ReturnType<FileCalls[Name]>;
  const functions = fs as unknown as Record<string, (...given: unknown[]) => Result>;
  return step({
    now: () => functions[`${name}Sync`](...given),
    later: () =>
      new Promise<Result>((resolve, reject) => {
        functions[name](...given, (error: Error | null, result: Result) => (error ? reject(error) : resolve(result)));
      }),
  });
}

/** Waits, and then throws if the signal has fired. */
export function* sleep(ms: number, signal: AbortSignal | undefined): Steps {
  const now = (): unknown => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
  if (ms > 0) yield { now, later: () => new Promise((resolve) => setTimeout(resolve, ms)) };
  if (signal?.aborted) throw abortError(signal);
}

export function runNow(steps: Steps): void {
  for (let next = steps.next(); !next.done;) {
    let result: unknown;
    try {
      result = next.value.now();
    } catch (error) {
      next = steps.throw(error);
      continue;
    }
    next = steps.next(result);
  }
}

export async function runLater(steps: Steps): Promise<void> {
  for (let next = steps.next(); !next.done;) {
    next = await next.value.later().then(steps.next.bind(steps), steps.throw.bind(steps));
  }
}
