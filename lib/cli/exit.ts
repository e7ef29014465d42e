// The ways in which the command ends early: an error, Ctrl-C, and a reader that has gone.
import { constants } from 'node:os';
import { inspect } from 'node:util';
import { hasCode, messageOf } from '../support/errors.js';
import { explainAllocationFailure } from '../support/memory.js';
import { printable } from '../support/text.js';

/** How long interrupted work may take to tidy up. */
const GRACE_MS = 2000;

let interruption: AbortController | undefined;
let interruptedExitCode: number | undefined;
let memoryFlag = 'BITWALK_MAX_BYTES';
let interruptedBy: NodeJS.Signals | undefined;

function isUsingFiles(): boolean {
  return process.getActiveResourcesInfo().some((name) => name.startsWith('FSReq'));
}

/** Lets a write that is under way end, so that the exit code is the usual one. The grace period bounds the wait. */
function endWhenIdle(): void {
  if (isUsingFiles()) setTimeout(endWhenIdle, 5);
  else process.exit(interruptedExitCode);
}

/** `process.exit` waits for libuv's threads, for ever if one is stuck in a write. The signal itself does not wait. */
function endAsInterrupted(): never {
  const signal = interruptedBy;
  if (signal && isUsingFiles()) {
    process.once('exit', () => process.kill(process.pid, signal));
  }
  process.exit(interruptedExitCode);
}

/** Ends the command, once any work that asked for the signal has tidied up. */
function interrupt(exitCode: number, signal?: NodeJS.Signals): void {
  if (!interruption) process.exit(exitCode);
  interruptedBy ??= signal;
  process.exitCode = interruptedExitCode ??= exitCode;
  interruption.abort();
  setTimeout(endAsInterrupted, GRACE_MS).unref();
}

/**
 * A signal that aborts on Ctrl-C, SIGTERM, SIGHUP or a failure of standard output, for work that has something to
 * tidy up. The command then ends quietly. From the first call on, the event loop must keep turning; a command that
 * never calls this is simply ended by the system, even in the middle of synchronous work.
 */
export function interruptSignal(): AbortSignal {
  if (interruption) return interruption.signal;
  const controller = (interruption = new AbortController());
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(name, () => interrupt(128 + constants.signals[name], name));
  }
  return controller.signal;
}

/** An error may quote any argument, and so a Redis URL. One that was taken for a path has lost a slash. */
function withoutPasswords(text: string): string {
  return text.replace(/(?<=rediss?:\/\/?)(?!\/|\[\[user).*(?=@)|(?<=[?&]password=).*/gi, '***');
}

/** A message as one line for the terminal. */
export function errorLine(message: string): string {
  return `bitwalk: ${printable(withoutPasswords(message.trim().replace(/\s*\n\s*/g, ' ')))}\n`;
}

/** Makes errors about memory name this flag. A command that has no such flag obeys `BITWALK_MAX_BYTES` alone. */
export function setMemoryFlag(flag: string): void {
  memoryFlag = flag;
}

/** The library's errors speak of its own setting, which the user of the command cannot reach. */
function inTermsOfTheCommand(error: unknown): string {
  const message = messageOf(error);
  if (hasCode(error, 'BITWALK_UNKNOWN_KIND')) return message.replace(/ The option kinds declares.*/, '');
  if (!hasCode(error, 'BITWALK_MEMORY_LIMIT') && !hasCode(error, 'BITWALK_LIMIT')) return message;
  return message.replace(/configure\(\{ maxBytes \}\) or BITWALK_MAX_BYTES|\bmaxBytes\b/g, memoryFlag);
}

function report(error: unknown, then: () => void): void {
  if (process.env.BITWALK_DEBUG) console.error(withoutPasswords(inspect(error)));
  const message = inTermsOfTheCommand(explainAllocationFailure(error));
  // The error of a pattern goes on to show the pattern, with a mark under the place.
  const isPlaced = error instanceof Error && 'position' in error && /\n +\^$/.test(message);
  const [cause, ...place] = isPlaced ? message.split('\n') : [message];
  process.stderr.write(errorLine(cause) + place.map((line) => `${printable(line)}\n`).join(''), then);
}

/** Ends the command with one line on standard error. `BITWALK_DEBUG` adds the stack. */
export function exitWithError(error: unknown): void {
  if (interruptedExitCode !== undefined) return endWhenIdle();
  report(error, () => process.exit(1));
}

/** Makes `bitwalk … | head` end quietly, and any other failure to write an error. */
export function exitOnClosedPipe(): void {
  process.stdout.on('error', (error) => {
    if (interruptedExitCode !== undefined) return;
    if (hasCode(error, 'EPIPE')) interrupt(Number(process.exitCode ?? 0));
    else report(error, () => interrupt(1));
  });
  // Nobody is left to tell, and the results may still be wanted.
  process.stderr.on('error', () => {});
}
