import { existsSync, readFileSync } from 'node:fs';
import { cpus } from 'node:os';

/** A virtual machine often gives one name to every generation of a CPU; its family and model tell them apart. */
export function describeCpu(): string {
  const name = cpus()[0]?.model.trim() || process.arch;
  const details = existsSync('/proc/cpuinfo') ? readFileSync('/proc/cpuinfo', 'utf8') : '';
  const numbers = /^cpu family\s*: (\d+)\nmodel\s*: (\d+)$/m.exec(details);
  return numbers ? `${name} (family ${numbers[1]}, model ${numbers[2]})` : name;
}
