// The OpenFGA example on store files: its own, small ones made here, and OpenFGA's samples where BITWALK_DATASETS has them.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseModel, readStoreFile, runTest } from '../../examples/openfga/store-file.js';
import { Store } from '../../examples/openfga/store.js';
import { scratchFolder } from '../io/scratch.js';

const { file } = scratchFolder();
const modelOf = (...defines) =>
  'model\n  schema 1.1\ntype user\ntype team\n  relations\n    define member: [user]\ntype doc\n  relations\n' +
  defines.map((define) => `    define ${define}\n`).join('');
/** `viewer user:ann` is a tuple of doc:1. */
const tupleOf = (text) => ({ object: 'doc:1', relation: text.split(' ')[0], user: text.split(' ')[1] });
const storeFile = (fields) => file('store.fga.yaml', JSON.stringify(fields));

function storeOf(defines, tuples = []) {
  const store = new Store(parseModel(modelOf(...defines)));
  store.write({ writes: tuples.map(tupleOf) });
  return store;
}

function assertionsOf(path) {
  const { store, tests } = readStoreFile(path);
  return tests.flatMap((test) => [...runTest(store, test)]);
}

test('the command passes the wiki, and reports a wrong assertion and a refused store', () => {
  const run = (...paths) =>
    spawnSync(process.execPath, ['--import', 'tsx', 'examples/openfga/main.ts', ...paths], { encoding: 'utf8' });
  expect(run()).toMatchObject({ status: 0, stdout: expect.stringContaining('16 of 16 assertions pass.') });
  const check = [{ user: 'user:ann', object: 'doc:1', assertions: { viewer: true } }];
  expect(
    run(file('empty.yaml', ''), storeFile({ model: modelOf('viewer: [user]'), tests: [{ check }] })),
  ).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/0 of 1 .*\n {2}check user:ann viewer doc:1: expected true, but got false/),
    stderr: expect.stringContaining('empty.yaml is refused. The store has neither'),
  });
});

test('modules, models in JSON, and files of tuples in each format', () => {
  file('core.fga', 'module core\ntype user\ntype doc\n  relations\n    define owner: [user, doc#owner]\n');
  file('more.fga', 'module more\nextend type doc\n  relations\n    define viewer: owner\n');
  file('fga.mod', "schema: '1.2'\ncontents:\n  - core.fga\n  - more.fga\n");
  file('model.json', JSON.stringify(parseModel(modelOf('owner: [user, doc#owner]', 'viewer: owner'))));
  const header = '\ufeffuser_type,user_id,user_relation,relation,object_type,object_id,condition_name\r\n';
  file('a.csv', `${header}doc,2,owner,owner,doc,1,\r\nuser,"a,b",,owner,doc,2,\r\n`);
  file('b.jsonl', `${JSON.stringify(tupleOf('owner user:b'))}\r\n\r\n`);
  file('c.json', JSON.stringify([tupleOf('owner user:c')]));
  file('d.yaml', '- user: user:d\n  relation: owner\n  object: doc:1\n');
  const list_users = [{ object: 'doc:1', user_filter: [{ type: 'user' }], assertions: { viewer: {} } }];
  const tests = [{ tuple_file: 'd.yaml', list_users }, { list_users }];
  for (const model_file of ['fga.mod', 'model.json']) {
    const path = storeFile({ model_file, tuple_file: 'a.csv', tuple_files: ['b.jsonl', 'c.json'], tests });
    const stored = ['user:a,b', 'user:b', 'user:c'];
    expect(assertionsOf(path).map(({ actual }) => actual)).toEqual([[...stored, 'user:d'], stored]);
  }
  file('a.csv', `${header}user,a,,owner,doc,1,weekdays\r\n`);
  expect(() => assertionsOf(storeFile({ model_file: 'fga.mod', tuple_file: 'a.csv' }))).toThrow('condition_name');
});

test.each([
  ['a and b', ['a user:*', 'b user:ann'], ['user:ann']],
  ['a and b', ['a user:*', 'a user:ann', 'b user:*'], ['user:*', 'user:ann']],
  ['a but not b', ['a user:*', 'b user:ann'], ['user:*']],
  ['a but not b', ['a user:ann', 'b user:*'], []],
  ['a but not (b but not c)', ['a user:*', 'b user:*', 'c user:ann'], ['user:ann']],
  ['(a but not b) and c', ['a user:*', 'b user:ann', 'c user:ann', 'c user:bo'], ['user:bo']],
  ['(a and b) or c', ['a user:ann', 'c user:*'], ['user:*']],
  ['(a but not b) or c', ['a user:ann', 'b user:*', 'c user:*'], ['user:*']],
])('the users of %s, with %j', (rewrite, tuples, users) => {
  const store = storeOf([...['a', 'b', 'c'].map((name) => `${name}: [user, user:*]`), `viewer: ${rewrite}`], tuples);
  expect(store.listUsers({ object: 'doc:1', relation: 'viewer', userType: 'user' }).sort()).toEqual(users);
});

test('what cannot be expressed is refused when it is loaded', () => {
  const conditional = `${modelOf('viewer: [user with early]')}condition early(hour: int) {\n  hour < 9\n}\n`;
  expect(() => new Store(parseModel(conditional))).toThrow('condition early');
  expect(() => new Store({ ...parseModel(conditional), conditions: {} })).toThrow('condition early');
  expect(() => storeOf(['banned: [user, doc#viewer]', 'viewer: [user] but not banned'])).toThrow('depends on itself');
  expect(() => storeOf(['viewer: [user] but not misspelt'])).toThrow('misspelt');
  expect(() => storeOf(['parent: [team#member]', 'viewer: [user] but not member from parent'])).toThrow('parent');
  expect(() => new Store({ type_definitions: [{ type: 'doc', relations: { viewer: { xor: {} } } }] })).toThrow('xor');
  const model = modelOf('viewer: [user]');
  const tuples = [{ ...tupleOf('viewer user:ann'), condition: { name: 'early' } }];
  expect(() => assertionsOf(storeFile({ model, tuples }))).toThrow('unsupported condition');
  expect(() => assertionsOf(storeFile({ model, tupels: [] }))).toThrow('tupels');
  expect(() => assertionsOf(storeFile({ model, tests: [{ checks: [] }] }))).toThrow('checks');
});

test('a tuple or a question that the model does not admit is an error, and changes nothing', () => {
  const store = storeOf(['viewer: [user]', 'reader: viewer']);
  const ann = tupleOf('viewer user:ann');
  const strays = ['viewer user:*', 'viewer team:a', 'viewer team:a#member', 'reader user:ann', 'veiwer user:ann'];
  for (const stray of strays.map(tupleOf)) {
    expect(() => store.write({ writes: [ann, stray] })).toThrow('does not admit');
    expect(() => store.check({ ...ann, contextualTuples: [ann, stray] })).toThrow('does not admit');
  }
  expect(store.check(ann)).toBe(false);
  for (const user of ['ann', 'team:*#member', 'robot:1', 'team:a#owner']) {
    expect(() => store.check({ ...ann, user })).toThrow(/A user is written|no type of user/);
  }
  for (const object of ['doc:*', 'doc:1#viewer', 'team:a']) {
    expect(() => store.check({ ...ann, object })).toThrow(/An object is written|no relation/);
  }
});

const datasets = process.env.BITWALK_DATASETS;

test.runIf(datasets)('OpenFGA’s sample stores pass, and those with conditions are refused', () => {
  const folder = join(datasets, 'openfga');
  const counts = { stores: 0, refused: 0, check: 0, list_objects: 0, list_users: 0 };
  for (const name of readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.fga.yaml'))) {
    const path = join(folder, name);
    if (/^\s*condition \w+ *\(/m.test(readFileSync(path, 'utf8'))) {
      expect(() => readStoreFile(path), name).toThrow('conditions are not supported');
      counts.refused++;
      continue;
    }
    counts.stores++;
    for (const { call, question, expected, actual } of assertionsOf(path)) {
      expect(actual, `${name}: ${question}`).toEqual(expected);
      counts[call]++;
    }
  }
  expect(counts).toEqual({ stores: 21, refused: 11, check: 167, list_objects: 8, list_users: 15 });
});
