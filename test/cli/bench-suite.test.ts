// The suite's decisions, on given numbers. Real timings decide nothing here.
import { existsSync, linkSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { parseBaseline } from '../../lib/cli/bench/baseline.js';
import { Gate } from '../../lib/cli/bench/gate.js';
import { measure } from '../../lib/cli/bench/measure.js';
import { runHere } from './run-here.js';

const machine = vi.hoisted(() => ({ usable: [], isa: '', reason: undefined }));
vi.mock('../../lib/kernels/backend.js', async (original) => ({
  ...(await original()),
  usableIsas: () => machine.usable,
  backend: () => ({ isa: machine.isa, threads: 1, reason: machine.reason }),
}));
vi.mock('../../lib/cli/bench/measure.js', async (original) => ({ ...(await original()), measure: vi.fn() }));
vi.mock('../../lib/cli/bench/generated-graphs.js', async (original) => {
  const { backwardGraph, ...others } = await original();
  return { ...others, backwardGraph: () => backwardGraph(300, 4) };
});

const X64 = ['avx512', 'avx2', 'portable', 'typescript'];
const GAINS = { avx512: 40, avx2: 12, neon: 8, portable: 3, typescript: 1 };
const SAVED = readFileSync(new URL('../fixtures/bench/baseline-1.json', import.meta.url), 'utf8');

describe('the gate', () => {
  const graph = { name: 'g', digest: 'a' };
  const here = { bitwalk: '1.0.0', node: '22.1.0', platform: 'linux-x64', cpu: 'Zen', isas: X64, graph };
  const rows = [
    { work: 'product', onGraph: false, gains: GAINS },
    { work: 'closure', onGraph: true, gains: { avx512: 1.5, avx2: 1.4, portable: 1.3, neon: 1.3, typescript: 1 } },
  ];
  const gateOf = (now, usable = X64, then = {}) =>
    new Gate({ ...here, rows, ...then }, { ...here, ...now }, usable, rows);
  const lostIn = (gate, measured = rows) => gate.check(measured).flatMap((c) => (c.lost ? `${c.work} ${c.isa}` : []));
  const withGain = (isa, gain) => [{ work: 'product', gains: { ...GAINS, [isa]: gain } }];

  test('a row must keep half of its gain, on every backend', () => {
    const gate = gateOf({ node: '22.9.0' });
    expect([gate.notes, lostIn(gate), lostIn(gate, withGain('avx512', 20.1))]).toEqual([[], [], []]);
    expect(lostIn(gate, withGain('avx512', 19.9))).toEqual(['product avx512']);
    expect(lostIn(gate, withGain('avx2', 5.9))).toEqual(['product avx2']);
  });

  test.each([{ cpu: 'Xeon' }, { platform: 'win32-x64' }, { node: '24.0.0' }])(
    '%o is said, and needs a third',
    (now) => {
      const gate = gateOf(now);
      expect(gate.notes[0]).toMatch(/^The baseline is from another/);
      expect([13.4, 13.3].map((gain) => lostIn(gate, withGain('avx512', gain)))).toEqual([[], ['product avx512']]);
    },
  );

  test.each([
    ['portable is forced', { isas: X64.slice(2) }, X64, ['product portable']],
    ['the same CPU has lost an instruction set', { isas: X64.slice(1) }, X64.slice(1), ['product avx2']],
    ['another CPU lacks one', { cpu: 'Xeon', isas: X64.slice(1) }, X64.slice(1), []],
    ['portable is forced there', { cpu: 'Xeon', isas: X64.slice(2) }, X64.slice(1), ['product portable']],
    ['it is ARM', { cpu: 'M1', isas: ['neon', ...X64.slice(2)] }, ['neon', ...X64.slice(2)], []],
    ['the fallback is forced', { isas: ['typescript'] }, X64, ['product typescript', 'closure typescript']],
    ['no core loads', { cpu: 'M1', isas: X64.slice(3) }, X64.slice(3), ['product typescript', 'closure typescript']],
  ])('%s', (_, now, usable, lost) => {
    const gate = gateOf(now, usable);
    expect(lostIn(gate)).toEqual(lost);
    expect(gate.notes.at(-1)).toContain(`The baseline used avx512. This run uses ${now.isas[0]}`);
  });

  test('rows that cannot be compared are named, and some must be left', () => {
    const gate = gateOf({ graph: { name: 'g', digest: 'b' } });
    expect(gate.notes).toEqual(['Not compared, since the baseline has another graph (g): closure.']);
    expect(gate.check(rows).map(({ work }) => work)).not.toContain('closure');
    const old = { work: 'old', onGraph: false, gains: GAINS };
    expect(gateOf({}, X64, { bitwalk: '0.9.0', rows: [rows[0], old] }).notes).toEqual([
      'The baseline is from bitwalk 0.9.0.',
      'Not compared, since the baseline lacks them: closure.',
      'Not compared, since only the baseline has them: old.',
    ]);
    expect(() => gateOf({}, X64, { rows: [old] })).toThrow('No row can be compared');
  });
});

describe('a baseline', () => {
  const parse = (content) => parseBaseline(Buffer.from(content), 'b.json');

  test('of format 1 opens, however it was saved since', () => {
    const utf16 = Buffer.from(`\ufeff${SAVED}`, 'utf16le');
    for (const content of [SAVED, `\ufeff${SAVED.replaceAll('\n', '\r\n')}`, utf16, Buffer.from(utf16).swap16()]) {
      expect(parse(content)).toEqual(JSON.parse(SAVED));
    }
  });

  test.each([
    [' \n', 'is empty'],
    [SAVED.slice(0, -9), 'cut short'],
    [Buffer.from(SAVED, 'utf16le'), 'not UTF-8'],
    ['null', 'not a baseline'],
    ['{"name":"app"}', 'not a baseline'],
    [SAVED.replace('"formatVersion": 1', '"formatVersion": 2'), 'only a later bitwalk'],
    [SAVED.replace('"formatVersion": 1', '"formatVersion": "1"'), 'at formatVersion'],
    [SAVED.replace('"cpu"', '"cpv"'), 'at cpu'],
    [SAVED.replace('"digest"', '"d"'), 'at graph'],
    [SAVED.replace('"avx2"', '"avx3"'), 'at isas'],
    [JSON.stringify({ ...JSON.parse(SAVED), rows: [] }), 'at rows'],
    [JSON.stringify({ ...JSON.parse(SAVED), rows: [null] }), 'at rows[0].work'],
    ...['0', '-1', 'null', '"3"', '1e999'].map((gain) => [
      SAVED.replace(/"avx2": [\d.]+/, `"avx2": ${gain}`),
      'at rows[0].gains.avx2',
    ]),
  ])('is refused with the cause (%#)', (content, cause) => {
    expect(() => parse(content)).toThrow(cause);
  });
});

describe('the command', () => {
  const folder = mkdtempSync(join(tmpdir(), 'bitwalk-suite-'));
  const path = (name) => join(folder, name);
  const bench = (flags) => runHere(folder, `bench ${flags}`);
  /** Makes one measurement, in which the closure on avx512 takes `slowdown` times as long. */
  const measured =
    (slowdown = 1, wrong = []) =>
    async (works, isas) =>
      works.map(({ name, onGraph = false }) => {
        const gainOf = (isa) => GAINS[isa] / (name === 'closure' && isa === 'avx512' ? slowdown : 1);
        const byIsa = (make) => Object.fromEntries(isas.map((isa) => [isa, make(isa)]));
        const timings = byIsa((isa) => ({ min: 1 / gainOf(isa), median: 9, max: 9 }));
        return { work: name, onGraph, gains: byIsa(gainOf), timings, wrong: name === 'closure' ? wrong : [] };
      });

  beforeEach(async () => {
    Object.assign(machine, { usable: X64, isa: 'avx512', reason: undefined });
    vi.stubEnv('GITHUB_STEP_SUMMARY', '');
    measure.mockReset().mockImplementation(measured());
    writeFileSync(path('edges.txt'), 'a b\nb c\n');
    await bench('--save base.json');
    measure.mockClear();
  });
  afterEach(() => vi.unstubAllEnvs());
  afterAll(() => rmSync(folder, { recursive: true }));

  test('passes against its own baseline, and its JSON is one too', async () => {
    const { stdout } = await bench('--suite --baseline base.json --json');
    expect(JSON.parse(stdout)).toMatchObject({ passed: true, notes: [], isas: X64 });
    writeFileSync(path('printed.json'), stdout);
    expect((await bench('--baseline printed.json --only CLOS')).stdout).toMatch(
      /40× \(was 40×\)[^]*holds in 1 row\.\n$/,
    );
    expect(measure).toHaveBeenCalledTimes(2);
  });

  test('looks again at a row that seems lost, and only at that', async () => {
    measure.mockImplementationOnce(measured(2.5)).mockImplementationOnce(measured(3));
    await bench('--baseline base.json');
    expect(measure.mock.calls.slice(1).map(([works]) => works.map(({ name }) => name))).toEqual([
      ['closure'],
      ['closure'],
    ]);
  });

  test('looks again on a faster instruction set than the baseline had, and not on a slower one', async () => {
    machine.isa = 'portable';
    await expect(bench('--baseline base.json')).rejects.toThrow('The gain is lost');
    expect(measure).toHaveBeenCalledTimes(1);
    await bench('--save portable.json');
    machine.isa = 'avx512';
    measure.mockImplementationOnce(measured(100));
    expect((await bench('--baseline portable.json')).stdout).toContain('the gain holds');
  });

  test.each([
    [measured(2.5), 'The gain is lost in 1 row: closure.', '16× (was 40×) LOST'],
    [measured(1, ['avx2']), "The result is not the fallback's in 1 row: closure (avx2).", 'WRONG'],
  ])('a failure is named and summed up, and saves nothing (%#)', async (measurement, fault, cell) => {
    measure.mockImplementation(measurement);
    writeFileSync(path('summary.md'), 'before');
    vi.stubEnv('GITHUB_STEP_SUMMARY', path('summary.md'));
    await expect(bench('--baseline base.json --save new.json')).rejects.toThrow(`${fault} Nothing was saved.`);
    expect(existsSync(path('new.json'))).toBe(false);
    const summary = readFileSync(path('summary.md'), 'utf8');
    expect(summary).toMatch(/^before\n### .*failed\n/);
    expect(summary).toContain(cell);
  });

  test('without a core it reports, fails a baseline, and has nothing to save', async () => {
    Object.assign(machine, { usable: ['typescript'], isa: 'typescript', reason: 'no binary' });
    expect((await bench('--suite')).stdout).toContain('The native core is not in use (no binary).');
    await expect(bench('--baseline base.json')).rejects.toThrow(/^The gain is lost in \d\d rows/);
    await expect(bench('--save base.json')).rejects.toThrow('no gains to keep');
  });

  test("a user's graph is read with the reader's flags, and its name stays text", async () => {
    writeFileSync(path('[a](b)_`c`&.csv'), 'x,y,z\n1,a,b\n2,b,c\n');
    vi.stubEnv('GITHUB_STEP_SUMMARY', path('named.md'));
    const { stdout } = await bench('--graph [a](b)_`c`&.csv --from y --to z --undirected --baseline base.json');
    expect(stdout).toMatch(/is \[a\]\(b\)_`c`&\.csv: 3 nodes and 4 edges[^]*So small[^]*another graph/);
    expect(readFileSync(path('named.md'), 'utf8')).toContain('is \\[a\\](b)\\_\\`c\\`\\&.csv: 3 nodes');
  });

  test.each([
    ['--baseline edges.txt', 'not JSON'],
    ['--baseline none.json', 'ENOENT'],
    ['--baseline=', 'must name a file'],
    ['--baseline base.json --save ./base.json', 'would replace --baseline'],
    ['--graph edges.txt --save link.txt', 'would replace --graph'],
    ['--save none/base.json', 'ENOENT'],
    ['--save .', 'a directory'],
    ['--save -', '--json prints'],
    ['--save new.json --only closure', 'cannot be used with'],
    ['--only nothing', 'No row has'],
    ['--graph lone.json', 'no edges'],
    ['--suite -n 9', '--size is for the power'],
    ['--save new.json --min-speedup 2', 'cannot go with --save'],
    ['--suite --undirected', '--undirected needs --graph'],
    ['--max-bytes 1GB', 'needs --suite'],
  ])('%s is refused before any measuring', async (flags, cause) => {
    writeFileSync(path('lone.json'), '{"a":[]}');
    if (!existsSync(path('link.txt'))) linkSync(path('edges.txt'), path('link.txt'));
    await expect(bench(flags)).rejects.toThrow(cause);
    expect(measure).not.toHaveBeenCalled();
  });
});
