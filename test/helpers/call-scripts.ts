// Runs the call scripts in test/fixtures/ssj, one test a case.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const folder = new URL('../fixtures/ssj/', import.meta.url);

function blankArray(kind, shape) {
  if (shape.length > 1) return Array.from({ length: shape[0] }, () => blankArray(kind, shape.slice(1)));
  return new (kind === 'int' ? Int32Array : Float64Array)(shape[0]);
}

function expectResult(actual, expected, tolerance, where) {
  if (Array.isArray(expected)) {
    expect(actual?.length, `${where} length`).toBe(expected.length);
    expected.forEach((item, i) => expectResult(actual[i], item, tolerance, `${where}[${i}]`));
  } else if (typeof expected === 'number') {
    const close =
      typeof actual === 'number' && Math.abs(actual - expected) <= tolerance * Math.max(1, Math.abs(expected));
    if (!close) expect(actual, where).toBe(expected);
  } else {
    // JSON has no NaN or Infinity, so the scripts spell them.
    expect(typeof actual === 'number' && !Number.isFinite(actual) ? String(actual) : actual, where).toBe(expected);
  }
}

function runScript(api, { steps, tolerance = 0 }) {
  const objects = {};
  const resolve = (value) => {
    if (Array.isArray(value)) return value.map(resolve);
    if (value?.file) return fileURLToPath(new URL(value.file, folder));
    return value?.ref ? objects[value.ref] : value;
  };
  api.MRG32k3a?.setPackageSeed([12345, 12345, 12345, 12345, 12345, 12345]);
  steps.forEach((step, i) => {
    const where = `step ${i}: ${step.new ?? step.call ?? step.read ?? step.let}`;
    const args = resolve(step.args ?? []);
    let action = () => (step.read ? objects[step.read] : blankArray(step.array, step.shape));
    if (step.new) {
      expect(api[step.new], where).toBeTypeOf('function');
      action = () => new api[step.new](...args);
    } else if (step.call) {
      const receiver = step.on ? objects[step.on] : api[step.static];
      expect(receiver?.[step.call], where).toBeTypeOf('function');
      action = () => receiver[step.call](...args);
    }
    if (step.throws) return expect(action, where).toThrow(Error);
    const result = action();
    if (step.let) objects[step.let] = result;
    if ('expect' in step) expectResult(result, step.expect, tolerance, where);
  });
}

/** Declares a test for each case in `file` that `keep` accepts. `api` holds the classes by name. */
export function testCallScripts(file, api, keep = (script) => Boolean(script)) {
  for (const script of JSON.parse(readFileSync(new URL(file, folder), 'utf8')).filter(keep)) {
    test(script.name, () => runScript(api, script));
  }
}
