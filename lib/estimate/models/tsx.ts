// A thread runs the caller's --import flags again. But before Node 25, tsx may then leave its hooks out.
import { register } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isMainThread } from 'node:worker_threads';

/** `tsx`, `tsx/esm`, or the URL by which the tsx command names its loader. */
const TSX_FLAG = /--import[= ]"?(?:(file:\S*\/tsx\/dist\/[\w/]+\.mjs)|tsx(?:\/esm)?)(?:["\s]|$)/;

let isDone = isMainThread || parseInt(process.versions.node) >= 25;

export function loadTypeScriptAsCallerDoes(): void {
  if (isDone) return;
  isDone = true;
  const flag = TSX_FLAG.exec([process.env.NODE_OPTIONS, ...process.execArgv].join(' '));
  if (!flag) return;
  // webpack would follow an imported `createRequire`, and demand tsx of every user.
  const hooks = process
    .getBuiltinModule('node:module')
    .createRequire(flag[1] ?? resolve('program.js'))
    .resolve('tsx/esm');
  register(pathToFileURL(hooks), { data: {} });
}
