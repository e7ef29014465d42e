// Reads a store file (.fga.yaml) with the files that it names, and runs its tests.
import { readFileSync } from 'node:fs';
import { dirname, extname, resolve } from 'node:path';
import { transformer, validator } from '@openfga/syntax-transformer';
import { parse as parseCsv } from 'csv-parse/sync';
import { parse as parseYaml } from 'yaml';
import type { Model } from './model.js';
import { Store, type Tuple } from './store.js';

interface TupleSource {
  tuples?: Tuple[];
  tuple_file?: string;
  tuple_files?: string[];
}

interface Test extends TupleSource {
  name?: string;
  check?: {
    user?: string;
    users?: string[];
    object?: string;
    objects?: string[];
    assertions: Record<string, boolean>;
  }[];
  list_objects?: { user: string; type: string; assertions: Record<string, string[] | null> }[];
  list_users?: {
    object: string;
    user_filter: { type: string; relation?: string }[];
    assertions: Record<string, { users?: string[] | null }>;
  }[];
}

interface StoreFile extends TupleSource {
  model?: string;
  model_file?: string;
  tests?: Test[];
}

/** One relation in one of a test's questions. Lists are sorted. */
export interface Assertion {
  call: 'check' | 'list_objects' | 'list_users';
  question: string;
  expected: boolean | string[];
  actual: boolean | string[];
}

const TUPLE_FIELDS = ['tuples', 'tuple_file', 'tuple_files'];
/** A `context` only feeds conditions, so it changes nothing in a model that has none. */
const QUESTION_FIELDS = ['assertions', 'context'];

/** A field that was passed over could have held a block, or a test. */
function checkFields<Part extends object>(part: Part, known: string[]): Part {
  const unknown = Object.keys(part).find((field) => !known.includes(field));
  if (unknown !== undefined) throw new Error(`The field ${unknown} is not supported; use ${known.join(', ')}.`);
  return part;
}

/** Without a byte order mark. */
const readText = (path: string): string => new TextDecoder('utf-8', { fatal: true }).decode(readFileSync(path));

/** From OpenFGA's language, or its JSON form. */
export function parseModel(text: string): Model {
  if (!text.trimStart().startsWith('{')) {
    validator.validateDSL(text);
    return transformer.transformDSLToJSONObject(text) as Model;
  }
  const model = JSON.parse(text) as Model;
  validator.validateJSON(model);
  return model;
}

/** From a .fga or .json file, or the fga.mod that lists the parts of a modular model. */
export function readModel(path: string): Model {
  if (extname(path) !== '.mod') return parseModel(readText(path));
  const { schema, contents } = transformer.transformModFileToJSON(readText(path));
  const files = contents.value.map(({ value }) => ({ name: value, contents: readText(resolve(dirname(path), value)) }));
  return transformer.transformModuleFilesToModel(files, schema.value) as Model;
}

function tupleOfRow(row: Record<string, string>): Tuple {
  const { user_type, user_id, user_relation, relation, object_type, object_id, ...rest } = row;
  if (![user_type, user_id, relation, object_type, object_id].every(Boolean)) {
    throw new Error(`A row needs user_type, user_id, relation, object_type and object_id: ${JSON.stringify(row)}`);
  }
  return {
    // The store refuses any other cell that is filled, such as a condition's.
    ...Object.fromEntries(Object.entries(rest).filter(([, cell]) => cell !== '')),
    user: `${user_type}:${user_id}${user_relation ? `#${user_relation}` : ''}`,
    relation,
    object: `${object_type}:${object_id}`,
  };
}

/** From CSV, JSON Lines, JSON or YAML. */
export function readTuples(path: string): Tuple[] {
  const text = readText(path);
  if (extname(path) === '.csv') {
    return (parseCsv(text, { columns: true, skip_empty_lines: true }) as Record<string, string>[]).map(tupleOfRow);
  }
  if (extname(path) === '.jsonl') return (text.match(/\S.*/g) ?? []).map((line) => JSON.parse(line) as Tuple);
  return (parseYaml(text, { merge: true }) ?? []) as Tuple[];
}

function tuplesOf({ tuples, tuple_file, tuple_files }: TupleSource, folder: string): Tuple[] {
  const files = [tuple_file ?? [], tuple_files ?? []].flat();
  return [...(tuples ?? []), ...files.flatMap((file) => readTuples(resolve(folder, file)))];
}

export function readStoreFile(path: string): { store: Store; tests: Test[] } {
  const known = ['name', 'description', 'model', 'model_file', 'tests', ...TUPLE_FIELDS];
  const file = checkFields((parseYaml(readText(path), { merge: true }) ?? {}) as StoreFile, known);
  const folder = dirname(path);
  const model = file.model ? parseModel(file.model) : file.model_file && readModel(resolve(folder, file.model_file));
  if (!model) throw new Error('The store has neither a model nor a model_file.');
  const store = new Store(model);
  store.write({ writes: tuplesOf(file, folder) });
  return { store, tests: (file.tests ?? []).map((test) => ({ ...test, tuples: tuplesOf(test, folder) })) };
}

/** A test's own tuples are contextual, so the next test does not see them. */
export function* runTest(store: Store, test: Test): Generator<Assertion> {
  checkFields(test, ['name', 'description', 'check', 'list_objects', 'list_users', ...TUPLE_FIELDS]);
  const contextualTuples = test.tuples;
  for (const entry of test.check ?? []) {
    checkFields(entry, ['user', 'users', 'object', 'objects', ...QUESTION_FIELDS]);
    const users = [entry.user ?? [], entry.users ?? []].flat();
    const objects = [entry.object ?? [], entry.objects ?? []].flat();
    if (users.length * objects.length === 0) throw new Error('A check needs a user and an object.');
    for (const [user, object] of users.flatMap((user) => objects.map((object) => [user, object]))) {
      for (const [relation, expected] of Object.entries(entry.assertions)) {
        const actual = store.check({ user, relation, object, contextualTuples });
        yield { call: 'check', question: `${user} ${relation} ${object}`, expected, actual };
      }
    }
  }
  for (const entry of test.list_objects ?? []) {
    const { user, type, assertions } = checkFields(entry, ['user', 'type', ...QUESTION_FIELDS]);
    for (const [relation, objects] of Object.entries(assertions)) {
      const actual = store.listObjects({ user, relation, type, contextualTuples }).sort();
      yield {
        call: 'list_objects',
        question: `${user} ${relation} ${type}`,
        expected: objects?.toSorted() ?? [],
        actual,
      };
    }
  }
  for (const entry of test.list_users ?? []) {
    const { object, user_filter, assertions } = checkFields(entry, ['object', 'user_filter', ...QUESTION_FIELDS]);
    const userTypes = user_filter.map(({ type, relation }) => (relation ? `${type}#${relation}` : type));
    for (const [relation, wanted] of Object.entries(assertions)) {
      const expected = checkFields(wanted, ['users']).users?.toSorted() ?? [];
      const actual = userTypes.flatMap((userType) => store.listUsers({ object, relation, userType, contextualTuples }));
      yield {
        call: 'list_users',
        question: `${userTypes.join()} ${relation} ${object}`,
        expected,
        actual: actual.sort(),
      };
    }
  }
}
