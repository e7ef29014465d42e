// Finds and loads the native core.
import { FINGERPRINT, PREBUILT } from '#files/binaries';
import { hasCode, messageOf } from '../../support/errors.js';
import { fs, modules, paths } from './builtins.js';
import { environmentVariable } from './machine.js';
import { bundledFile, installedFile, packageRoot } from './package-files.js';

/** Why there is no native core. Each has its own remedy, in warnings.ts. */
export type AddonFault = 'setting' | 'forbidden' | 'bundled' | 'missing' | 'unbuilt' | 'damaged' | 'stale' | 'unsuited';

export interface AddonFailure {
  readonly fault: AddonFault;
  readonly reason: string;
}

export type AddonLoad = { addon: unknown } | AddonFailure;

const PLATFORM = `${process.platform}-${process.arch}`;
/** Where `bitwalk build` puts its binary, which goes before those that came with the package. */
export const BUILT_HERE = 'build/Release/bitwalk.node';
const ELF_64_LITTLE_ENDIAN = '\x7fELF\x02\x01';
const ELF_HEADER_BYTES = 64;

let loadedPath: string | undefined;

/** The path of the binary in use, if one is. */
export function loadedBinary(): string | undefined {
  return loadedPath;
}

/** Linux maps a binary without looking at its length, and ends the process at the first page that is missing. */
function damageOf(path: string): string | undefined {
  if (process.platform !== 'linux') return undefined;
  const bytes = fs.readFileSync(path);
  if (bytes.length < ELF_HEADER_BYTES || bytes.toString('latin1', 0, 4) !== '\x7fELF') return 'is not a binary';
  if (bytes.toString('latin1', 0, 6) !== ELF_64_LITTLE_ENDIAN) return undefined;
  const endOfSectionTable = Number(bytes.readBigUInt64LE(0x28)) + bytes.readUInt16LE(0x3a) * bytes.readUInt16LE(0x3c);
  return endOfSectionTable > bytes.length ? 'is cut short' : undefined;
}

function isRefusal(error: unknown): boolean {
  // The last is Deno's.
  return hasCode(error, 'ERR_DLOPEN_DISABLED') || (error as Error | undefined)?.name === 'NotCapable';
}

function loadFile(path: string): AddonLoad {
  try {
    const damage = damageOf(path);
    if (damage) return { fault: 'damaged', reason: `${path} ${damage}` };
    const addon = modules.createRequire(path)(path) as { isas?: unknown; fingerprint?: unknown } | undefined;
    if (!Array.isArray(addon?.isas)) return { fault: 'damaged', reason: `${path} is not bitwalk's` };
    if (addon.fingerprint !== FINGERPRINT) {
      return { fault: 'stale', reason: `${path} is stale: it was built from other sources than this library` };
    }
    loadedPath = path;
    return { addon };
  } catch (error) {
    return { fault: isRefusal(error) ? 'forbidden' : 'unsuited', reason: messageOf(error).split('\n')[0].trim() };
  }
}

function withoutBinary(isShipped: boolean): AddonFailure {
  if (!packageRoot()) return { fault: 'bundled', reason: "the package's own files are not with the code that runs" };
  if (isShipped) return { fault: 'missing', reason: `prebuilds/${PLATFORM} is missing from ${packageRoot()}` };
  return { fault: 'unbuilt', reason: `the package has no binary for ${PLATFORM}` };
}

export function loadAddon(): AddonLoad {
  const chosen = environmentVariable('BITWALK_ADDON');
  if (chosen) {
    const load = loadFile(paths.resolve(chosen));
    return 'addon' in load || load.fault === 'forbidden' ? load : { ...load, fault: 'setting' };
  }
  const shipped = Object.entries(PREBUILT).filter(([name]) => name.startsWith(`${PLATFORM}/`));
  const candidates = [
    installedFile(BUILT_HERE),
    ...shipped.map(
      ([name, reference]) => installedFile(`prebuilds/${name}`) ?? bundledFile(`prebuilds/${name}`, reference),
    ),
  ];
  let failure: AddonFailure | undefined;
  for (const path of candidates) {
    if (!path) continue;
    const load = loadFile(path);
    if ('addon' in load) return load;
    // A binary for the other C library always fails, so any other fault is the better explanation.
    if (!failure || failure.fault === 'unsuited') failure = load;
  }
  return failure ?? withoutBinary(shipped.length > 0);
}
