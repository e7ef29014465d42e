// Random OpenFGA models and tuples, with cycles, against a naive least fixed point that knows nothing of rules.
import { expect, test } from 'vitest';
import { Store } from '../../examples/openfga/store.js';
import { anySeed, check, seeded } from '../helpers/models.js';

const TYPES = ['a', 'b'];
const RELATIONS = ['r0', 'r1', 'r2'];
const idsOf = (type) => [1, 2, 3].map((id) => `${type}:${id}`);
const OBJECTS = TYPES.flatMap(idsOf);
const typeOf = (name) => name.split(':')[0];

/** A relation names none after itself, and subtracts only earlier ones, so they can be settled in order. */
function randomCase(random) {
  const below = (n) => Math.floor(random() * n);
  const some = (list, share) => list.filter(() => random() < share);
  function rewriteOf(own, last, depth) {
    const form = below(depth === 0 ? 3 : 7);
    const computedUserset = { relation: RELATIONS[below(last + 1)] };
    const child = () => [0, 1].map(() => rewriteOf(own, last, depth - 1));
    if (form === 0 && last === own) return { this: {} };
    if (form <= 1) return { tupleToUserset: { tupleset: { relation: 'parent' }, computedUserset } };
    if (form === 2) return { computedUserset };
    if (form === 3) return { intersection: { child: child() } };
    if (form === 4 || own === 0) return { union: { child: child() } };
    return { difference: { base: rewriteOf(own, last, depth - 1), subtract: rewriteOf(own, own - 1, depth - 1) } };
  }
  const tuples = [];
  const type_definitions = TYPES.map((type) => {
    const [relations, metadata] = [{}, { relations: {} }];
    const define = (relation, rewrite, admitted) => {
      relations[relation] = rewrite;
      metadata.relations[relation] = { directly_related_user_types: admitted };
      const users = admitted.flatMap(({ type, relation, wildcard }) =>
        wildcard ? [`${type}:*`] : idsOf(type).map((id) => (relation ? `${id}#${relation}` : id)),
      );
      for (const object of idsOf(type)) tuples.push(...some(users, 0.2).map((user) => ({ user, relation, object })));
    };
    define('parent', { this: {} }, some([{ type: 'a' }, { type: 'b' }, { type: 'user' }], 0.8));
    RELATIONS.forEach((name, own) => {
      const usersets = TYPES.flatMap((type) => RELATIONS.slice(0, own + 1).map((relation) => ({ type, relation })));
      const plain = ['user', 'a'].flatMap((type) => [{ type }, { type, wildcard: {} }]);
      const rewrite = rewriteOf(own, own, 2);
      const whole = own === 0 || random() < 0.3 ? { union: { child: [{ this: {} }, rewrite] } } : rewrite;
      define(name, whole, [...some(plain, 0.8), ...some(usersets, 0.3)]);
    });
    return { type, relations, metadata };
  });
  return { model: { type_definitions: [...type_definitions, { type: 'user' }] }, tuples, some };
}

/** The `object#relation` that a user has. A userset has itself. */
function grantsOf(model, tuples, user) {
  const isUserset = user.includes('#');
  const grants = new Set(isUserset ? [user] : []);
  const usersOf = (object, relation) =>
    tuples.filter((tuple) => tuple.object === object && tuple.relation === relation).map((tuple) => tuple.user);
  function holds(object, relation, rewrite) {
    const part = (child) => holds(object, relation, child);
    const { computedUserset, tupleToUserset, union, intersection, difference } = rewrite;
    if (computedUserset) return grants.has(`${object}#${computedUserset.relation}`);
    if (tupleToUserset)
      return usersOf(object, 'parent').some((up) => grants.has(`${up}#${tupleToUserset.computedUserset.relation}`));
    if (union) return union.child.some(part);
    if (intersection) return intersection.child.every(part);
    if (difference) return part(difference.base) && !part(difference.subtract);
    return usersOf(object, relation).some(
      (other) => other === user || grants.has(other) || (!isUserset && other === `${typeOf(user)}:*`),
    );
  }
  for (const relation of RELATIONS) {
    for (let before = -1; before < grants.size;) {
      before = grants.size;
      for (const { type, relations = {} } of model.type_definitions.slice(0, TYPES.length)) {
        for (const id of idsOf(type)) if (holds(id, relation, relations[relation])) grants.add(`${id}#${relation}`);
      }
    }
  }
  return grants;
}

function expectAgreement(store, model, tuples, contextualTuples) {
  const USERS = {
    user: [...idsOf('user'), 'user:stranger', 'user:*'],
    a: [...idsOf('a'), 'a:*'],
    'b#r1': idsOf('b').map((id) => `${id}#r1`),
  };
  const [actual, expected] = [[], []];
  for (const [userType, users] of Object.entries(USERS)) {
    const grants = new Map(users.map((user) => [user, grantsOf(model, tuples, user)]));
    for (const relation of RELATIONS) {
      const has = (user, object) => grants.get(user).has(`${object}#${relation}`);
      const question = { relation, contextualTuples };
      for (const user of users) {
        const objects = `${user} ${relation}: ${OBJECTS.filter((object) => has(user, object))}`;
        const checked = OBJECTS.filter((object) => store.check({ ...question, user, object }));
        const listed = TYPES.flatMap((type) => store.listObjects({ ...question, user, type }).sort());
        actual.push(`${user} ${relation}: ${checked}`, `${user} ${relation}: ${listed}`);
        expected.push(objects, objects);
      }
      for (const object of OBJECTS) {
        // Where the wildcard is listed, it may stand for the others.
        const listed = store.listUsers({ ...question, object, userType });
        const granted = users.filter((user) => has(user, object));
        const isPublic = granted.includes(`${userType}:*`);
        const needed = granted.filter((user) => !isPublic || user.endsWith('*') || listed.includes(user));
        actual.push(`${object} ${relation}: ${listed.sort()}`);
        expected.push(`${object} ${relation}: ${needed.sort()}`);
      }
    }
  }
  expect(actual).toEqual(expected);
}

test('checks and both lists agree with the model, with contextual tuples and after deletions', () => {
  check(12, { seed: anySeed }, ({ seed }) => {
    const { model, tuples, some } = randomCase(seeded(seed));
    const store = new Store(model);
    const [deletes, contextual] = [some(tuples, 0.3), some(tuples, 0.1)];
    store.write({ writes: tuples });
    store.write({ deletes });
    const stored = tuples.filter((tuple) => !deletes.includes(tuple));
    expectAgreement(store, model, [...stored, ...contextual], contextual);
    expectAgreement(store, model, stored, undefined);
  });
});
