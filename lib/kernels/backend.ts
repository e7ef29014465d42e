// Chooses the instruction set and the number of threads.
import { type AddonFailure, loadAddon } from '#host/addon';
import { coreCount, environmentVariable } from '#host/machine';
import { warnOfFallback } from '#host/warnings';
import { checkBetween, checkInteger, checkOptions, type NoOptions, refuseOptions } from '../support/checks.js';
import { failure } from '../support/errors.js';
import { maxBytes, setMaxBytes } from '../support/memory.js';
import { describe } from '../support/text.js';

/** A family of kernels. `typescript` is the fallback, which needs no native code. */
export type Isa = 'avx512' | 'avx2' | 'neon' | 'portable' | 'typescript';

/** Every family, whether or not this machine can run it. */
export const ISAS: readonly Isa[] = ['avx512', 'avx2', 'neon', 'portable', 'typescript'];

/** What does the work. */
export interface Backend {
  /** The kernels in use. */
  isa: Isa;
  /** The most threads that one operation uses. The fallback uses one. */
  threads: number;
  /** Why the native core did not load, if it did not. */
  reason?: string;
}

/** Settings of the calling thread and of the background jobs that it starts. */
export interface Settings {
  /** Forces a family of kernels. The default is `BITWALK_ISA`, or else the fastest that the CPU has. */
  isa?: Isa | undefined;
  /** The most threads for one operation. The default is `BITWALK_THREADS`, or else one a core, up to 16. */
  threads?: number | undefined;
  /** The most memory for one operation. The default is `BITWALK_MAX_BYTES`, or else half of the machine's. */
  maxBytes?: number | undefined;
}

/** The native core. Each module of kernels declares the further functions that it calls. */
interface Addon {
  /** The instruction sets that this CPU can run, fastest first. Kernels take a position in this list. */
  readonly isas: readonly Isa[];
}

/** The native core with the settings that its functions take. */
export interface NativeCore<Functions> {
  readonly addon: Functions;
  readonly isa: number;
  readonly threads: number;
}

const MAX_THREADS = 256;
const MAX_DEFAULT_THREADS = 16;

let loaded: { addon?: Addon; fault?: AddonFailure } | undefined;
let forcedIsa: Isa | undefined;
let forcedThreads: number | undefined;
let selection: { isa: Isa; core: NativeCore<unknown> | undefined } | undefined;

function load(): NonNullable<typeof loaded> {
  if (loaded) return loaded;
  const result = loadAddon();
  return (loaded = 'addon' in result ? { addon: result.addon as Addon } : { fault: result });
}

/** The kernels that this CPU and this install can run, fastest first. */
export function usableIsas(): Isa[] {
  return [...(load().addon?.isas ?? []), 'typescript'];
}

function checkIsa(name: string, isa: unknown): Isa {
  if (isa === 'typescript' || usableIsas().includes(isa as Isa)) return isa as Isa;
  const reason = load().fault?.reason;
  const cause = reason ? ` (the native core did not load: ${reason})` : '';
  const usable = usableIsas().join(', ');
  throw failure('BITWALK_UNSUPPORTED', `${name} is ${describe(isa)}, but the usable kernels are ${usable}${cause}`);
}

function defaultIsa(): Isa {
  const setting = environmentVariable('BITWALK_ISA');
  if (setting) return checkIsa('BITWALK_ISA', setting);
  const { fault } = load();
  if (fault) warnOfFallback(fault);
  return usableIsas()[0];
}

function defaultThreads(): number {
  const setting = environmentVariable('BITWALK_THREADS');
  if (!setting) return Math.min(coreCount(), MAX_DEFAULT_THREADS);
  return checkInteger('BITWALK_THREADS', /^\d+$/.test(setting) ? Number(setting) : setting, 1, MAX_THREADS);
}

function select(): NonNullable<typeof selection> {
  const isa = (forcedIsa ??= defaultIsa());
  const threads = (forcedThreads ??= defaultThreads());
  const addon = isa === 'typescript' ? undefined : load().addon;
  return (selection = { isa, core: addon && { addon, isa: addon.isas.indexOf(isa), threads } });
}

/** The native core, or nothing where the TypeScript kernels are in use. `configure` makes it a new object. */
export function nativeCore<Functions>(): NativeCore<Functions> | undefined {
  return (selection ?? select()).core as NativeCore<Functions> | undefined;
}

/** Tells which kernels are in use, and on how many threads. */
export function backend(options?: NoOptions): Backend {
  refuseOptions(options);
  const { isa, core } = selection ?? select();
  return { isa, threads: core?.threads ?? 1, ...(loaded?.fault ? { reason: loaded.fault.reason } : {}) };
}

/** Changes the given settings and keeps the others. If one is refused, none changes. */
export function configure(settings: Settings): void {
  const { isa, threads, maxBytes } = checkOptions(settings, ['isa', 'threads', 'maxBytes']);
  if (isa !== undefined) checkIsa('isa', isa);
  if (threads !== undefined) checkInteger('threads', threads, 1, MAX_THREADS);
  if (maxBytes !== undefined) setMaxBytes(checkBetween('maxBytes', maxBytes, 1, Infinity));
  forcedIsa = isa ?? forcedIsa;
  forcedThreads = threads ?? forcedThreads;
  selection = undefined;
}

/** The settings that make another thread behave as this one does. */
export function currentSettings(): Settings {
  const { isa, threads } = backend();
  return { isa, threads, maxBytes: maxBytes() };
}
