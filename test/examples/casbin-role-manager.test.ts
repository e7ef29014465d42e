// Two real enforcers get the same random changes: one with casbin's own role manager, and one with the example's.
import { DefaultRoleManager, newEnforcer, newModelFromString, Util } from 'casbin';
import { expect, test } from 'vitest';
import { GraphRoleManager } from '../../examples/casbin-role-manager.js';
import { seeded } from '../helpers/models.js';

async function enforcers(hasDomains, prepare = async (enforcer) => enforcer) {
  const model = `
    [request_definition]
    r = sub, obj, dom
    [policy_definition]
    p = sub, obj
    [role_definition]
    g = _, _${hasDomains ? ', _' : ''}
    [policy_effect]
    e = some(where (p.eft == allow))
    [matchers]
    m = r.obj == p.obj && g(r.sub, p.sub${hasDomains ? ', r.dom' : ''})`;
  const [own, ours] = await Promise.all([0, 1].map(() => newEnforcer(newModelFromString(model))));
  await Promise.all([own, ours].map(prepare));
  ours.setRoleManager(new GraphRoleManager(ours.getRoleManager()));
  await ours.buildRoleLinks();
  return [own, ours];
}

const matchDomains = (enforcer) => enforcer.addNamedDomainMatchingFunc('g', Util.keyMatchFunc);

test.each([
  ['no domains', []],
  ['domains', ['east', 'west']],
  ['patterns of domains, set before', ['east', 'west', 'e*', '*'], matchDomains],
  ['patterns of domains, set after', ['east', 'west', 'e*', '*'], undefined, matchDomains],
])('the decisions are those of casbin’s own manager, with %s', async (_, domains, before, after) => {
  const [own, ours] = await enforcers(domains.length > 0, before);
  for (const enforcer of [own, ours]) await after?.(enforcer);
  const random = seeded(11);
  const anyName = () => `name${Math.floor(random() * 16)}`;
  const anyDomain = () => (domains.length > 0 ? [domains[Math.floor(random() * domains.length)]] : []);
  const same = async (call) => {
    const [expected, actual] = [await call(own), await call(ours)].map((it) =>
      Array.isArray(it) ? it.toSorted() : it,
    );
    expect(actual).toEqual(expected);
    return actual;
  };
  for (let i = 0; i < 4; i++) await same((enforcer) => enforcer.addPolicy(`name${i}`, `file${i}`));
  let allowed = 0;
  for (let step = 0; step < 400; step++) {
    const links = await own.getGroupingPolicy();
    const link = random() < links.length / 45 ? [...links[Math.floor(random() * links.length)]] : undefined;
    const [user, role, domain, file] = [anyName(), anyName(), anyDomain(), `file${step % 4}`];
    if (step % 50 === 49) await same((enforcer) => enforcer.deleteRolesForUser(user, ...domain));
    else if (link) await same((enforcer) => enforcer.removeGroupingPolicy(...link));
    else await same((enforcer) => enforcer.addGroupingPolicy(user, role, ...domain));
    if (step === 200) await same((enforcer) => enforcer.buildRoleLinks());

    const asker = step % 20 === 0 ? 'stranger' : anyName();
    allowed += await same((enforcer) => enforcer.enforce(asker, file, domain[0] ?? ''));
    await same((enforcer) => enforcer.enforceSync(user, file, domain[0] ?? ''));
    await same((enforcer) => enforcer.getImplicitRolesForUser(asker, ...domain));
    await same((enforcer) => enforcer.getUsersForRole(role, ...domain));
    await same((enforcer) => enforcer.getDomainsForUser(asker));
  }
  expect([allowed > 50, allowed < 350]).toEqual([true, true]);
});

test('a role is granted through ten links and no more, as casbin does', async () => {
  for (const enforcer of await enforcers(false)) {
    await enforcer.addPolicy('name11', 'file');
    for (let i = 0; i < 11; i++) await enforcer.addGroupingPolicy(`name${i}`, `name${i + 1}`);
    expect(['name0', 'name1'].map((name) => enforcer.enforceSync(name, 'file', ''))).toEqual([false, true]);
  }
});

test('the depth of the manager that is replaced holds on', async () => {
  const [, ours] = await enforcers(false, async (enforcer) => enforcer.setRoleManager(new DefaultRoleManager(1)));
  await ours.addPolicy('c', 'file');
  for (const link of ['ab', 'bc']) await ours.addGroupingPolicy(...link);
  expect(['a', 'b'].map((name) => ours.enforceSync(name, 'file', ''))).toEqual([false, true]);
});

test('what it would not heed is refused, whether it was set before or after', async () => {
  const matchNames = (enforcer) => enforcer.addNamedMatchingFunc('g', Util.keyMatchFunc);
  const nestDomains = (enforcer) => enforcer.getRoleManager().addDomainHierarchy(new DefaultRoleManager(10));
  for (const prepare of [matchNames, nestDomains])
    await expect(enforcers(true, prepare)).rejects.toThrow(/keep casbin's/);
  await expect(matchNames((await enforcers(false))[1])).rejects.toThrow(/keep casbin's/);
  expect(() => new GraphRoleManager()).toThrow(/the manager that it replaces/);
});
