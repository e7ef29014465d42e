// What a user is told when the native core or the background thread cannot be had: the cause, and its remedy.
import { hasCode, messageOf } from '../../support/errors.js';
import type { AddonFailure, AddonFault } from './addon.js';
import { packageRoot } from './package-files.js';

const UNBUNDLE =
  'Leave bitwalk out of the bundle ("external" in esbuild, "serverExternalPackages" in Next.js), ' +
  'and deploy node_modules/bitwalk with it.';
const BUILD = 'Run "npx bitwalk build", which needs a C++17 compiler and Python.';
const REINSTALL = 'Reinstall the package, or copy the whole of it.';

const REMEDIES: Record<AddonFault, string> = {
  setting: 'Correct BITWALK_ADDON, or unset it.',
  forbidden: 'Allow addons: --allow-addons beside --permission, no --no-addons, and --allow-ffi in Deno.',
  bundled: UNBUNDLE,
  missing: REINSTALL,
  damaged: REINSTALL,
  stale: `In a clone of bitwalk, run "npm run build". Elsewhere, reinstall the package or run "npx bitwalk build".`,
  unbuilt: BUILD,
  unsuited: BUILD,
};

let hasWarnedOfWorker = false;

/** One cause that takes away both the core and the thread gets one warning. This is the part about the thread. */
function aboutWorker(fault: AddonFault): string {
  if (fault === 'bundled') return ' If the worker was left behind too, background work runs on the calling thread.';
  const permission = (process as { permission?: { has(scope: string): boolean } }).permission;
  if (fault !== 'forbidden' || !permission || permission.has('worker')) return '';
  return ' Without --allow-worker, background work also runs on the calling thread.';
}

export function warnOfFallback({ fault, reason }: AddonFailure): void {
  const worker = aboutWorker(fault);
  if (worker) hasWarnedOfWorker = true;
  process.emitWarning(
    `bitwalk's native core did not load (${reason}), so the slower TypeScript kernels are in use.${worker} ` +
      `${REMEDIES[fault]} Set BITWALK_ISA=typescript to choose those kernels without this warning.`,
    { code: 'BITWALK_FALLBACK' },
  );
}

function workerRemedy(cause: unknown): string {
  if (hasCode(cause, 'ERR_ACCESS_DENIED')) return 'Pass --allow-worker, and --allow-fs-read for the package.';
  if (hasCode(cause, 'ERR_WORKER_INIT_FAILED')) return 'Raise the limits on threads, memory or open files.';
  return packageRoot() ? REINSTALL : UNBUNDLE;
}

/** Says, once, that background work runs on the calling thread. `cause` is why the thread did not start. */
export function warnOfNoWorker(cause: unknown): void {
  if (hasWarnedOfWorker) return;
  hasWarnedOfWorker = true;
  process.emitWarning(
    `bitwalk's background thread did not start (${messageOf(cause).split('\n')[0]}), so background work runs on the ` +
      `calling thread and holds up the event loop. ${workerRemedy(cause)}`,
    { code: 'BITWALK_NO_WORKER' },
  );
}
