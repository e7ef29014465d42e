// The graph's larger algorithms, which the built package loads when a call first needs one.
import { expect, test } from 'vitest';
import { copyOfPackage } from '../helpers/package-copy.js';
import { runProgram } from '../helpers/scripts.js';
import { scratchFolder } from '../io/scratch.js';

const { file } = scratchFolder();
const env = { BITWALK_ISA: 'typescript' };
const input = 'dist/chunks/graph-algorithms.cjs';

test('importing and searching do not load them, and a pattern does', async () => {
  const program = ({ Graph }, path, load) => {
    const isLoaded = () => load('node:path').resolve(path) in load.cache;
    const graph = Graph.fromTriples([['a', 'to', 'b']]);
    return [graph.reaches('a', 'b'), isLoaded(), graph.pattern('to+').has('a', 'b'), isLoaded()];
  };
  expect((await runProgram(program, { env, input })).result).toEqual([true, false, true, true]);
});

test('reading a file does not load them', async () => {
  const program = async ({ readGraph }, path, load) => {
    const texts = ['a b', 'digraph { a -> b }', '{"a": ["b"]}'];
    const graphs = await Promise.all(texts.map((text) => readGraph(Buffer.from(text))));
    return [graphs.map(({ edgeCount }) => edgeCount), load('node:path').resolve(path) in load.cache];
  };
  expect((await runProgram(program, { env, input })).result).toEqual([[1, 1, 1], false]);
});

test('those of another build are never run, and the right ones are taken when they are back', async () => {
  const program = ({ Graph }, path, load) => {
    const fs = load('node:fs');
    const attempt = () => {
      try {
        return Graph.fromEdges([['a', 'b']])
          .closure()
          .count();
      } catch (error) {
        return error.message;
      } finally {
        delete load.cache[fs.realpathSync('.') + load('node:path').normalize(`/${path}`)];
      }
    };
    const text = fs.readFileSync(path, 'utf8');
    fs.rmSync(path);
    const whenGone = attempt();
    fs.writeFileSync(path, text.replace('exports.build = "', '$&another '));
    const whenReplaced = attempt();
    fs.writeFileSync(path, text);
    return [whenGone, whenReplaced, attempt()];
  };
  const { result } = await runProgram(program, { env, input, cwd: copyOfPackage(file('upgraded')) });
  expect(result).toEqual([
    expect.stringMatching(/replaced on disk.*Cannot find module.*Restart/),
    expect.stringMatching(/replaced on disk.*another build.*Restart/),
    1,
  ]);
});
