import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { Graph, loadIndex, saveIndex, saveRelation } from '../../lib/entries/graph.js';
import { scratchFolder } from '../io/scratch.js';

const { folder, file } = scratchFolder();
const main = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

function run(command, input = '') {
  const { stdout, stderr, status } = spawnSync(process.execPath, [main, ...command.split(' ')], {
    cwd: folder,
    input,
    encoding: 'utf8',
  });
  return { stdout, stderr, status };
}
const json = (command, input) => JSON.parse(run(`${command} --json`, input).stdout);

file('deps.csv', 'from,to\napp,web\nweb,tls\ntls,libc\nlibc,tls\n"a,b",=x\n');
file('pairs.txt', 'app libc\nlibc app\napp libc\napp app\ntls tls\n');

beforeAll(() =>
  expect(json('index deps.csv --out deps.bwk')).toEqual({ nodes: 6, edges: 5, bytes: expect.any(Number) }),
);

test('a saved index opens in the library, and keeps --reflexive', async () => {
  expect(run('index deps.csv --reflexive -o own.bwk').stdout).toMatch(/^Indexed the 6 nodes and 5 edges of deps.csv/);
  const [plain, reflexive] = [await loadIndex(file('deps.bwk')), await loadIndex(file('own.bwk'))];
  expect([plain.has('app', 'libc'), plain.has('app', 'app'), reflexive.has('app', 'app')]).toEqual([true, false, true]);
});

test('reach answers from it', () => {
  expect(run('reach deps.bwk app libc').stdout).toBe('app reaches libc.\n');
  expect(run('reach deps.bwk libc app').stdout).toBe('libc does not reach app.\n');
  expect(json('reach deps.bwk web --start a,b').labels).toEqual(['tls', 'libc', '=x']);
  expect(json('reach deps.bwk web --reverse --reflexive').labels).toEqual(['app', 'web']);
});

test.each([
  ['deps.bwk', [true, false, true, false, true]],
  ['deps.csv --reflexive', [true, false, true, true, true]],
  ['deps.bwk --reverse', [false, true, false, false, true]],
  ['deps.csv --reverse --within 3', [false, true, false, false, true]],
  ['deps.csv --reflexive --avoid app', [false, false, false, false, true]],
  ['deps.csv --within 2', [false, false, false, false, true]],
])('pairs are answered in order by %s', (rest, reaches) => {
  expect(json(`reach ${rest} --pairs pairs.txt`)).toEqual({ pairs: 5, count: reaches.filter(Boolean).length, reaches });
});

test('pairs may have a header, and their labels stay text', () => {
  expect(run('reach deps.bwk --pairs - --ignore-unknown', 'who;what\n"a,b";=x\nnobody;app\nweb;tls\n')).toEqual({
    stdout: `source,target,reaches\n"a,b",'=x,true\nnobody,app,false\nweb,tls,true\n`,
    stderr: 'The first row ("who", "what") was taken for a header.\nA walk joins 2 of 3 pairs.\n',
    status: 0,
  });
});

test('labels that are numbers are found, and a saved power says what it holds', async () => {
  const path = Graph.fromIndices(3, [0, 1], [1, 2]);
  await saveIndex(path.reachIndex(), file('path.bwk'));
  await saveRelation(path.exactWalks(2), file('power.bwk'));
  expect(json('reach path.bwk --pairs - --ignore-unknown', '8 9\n0 1\n0 2\n').reaches).toEqual([false, true, true]);
  expect(run('reach power.bwk --pairs -', '0 1\n0 2\n').stderr).toBe('A walk of exactly 2 edges joins 1 of 2 pairs.\n');
});

test.each([
  ['reach deps.bwk --pairs -', 'app web\napp lib\n', /Unknown node "lib". Did you mean "libc"/],
  ['reach deps.bwk --pairs pairs.txt --within 2', '', /--within needs the graph/],
  ['reach deps.bwk app --pairs pairs.txt', '', /--pairs/],
  ['index deps.csv --out ./deps.csv', '', /would replace the graph/],
  ['index deps.csv --out -', '', /needs a name/],
])('%s is refused', (command, input, cause) => {
  expect(run(command, input)).toEqual({ stdout: '', stderr: expect.stringMatching(cause), status: 1 });
});
