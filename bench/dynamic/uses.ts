// Two uses as a whole: what a set of packages affects, and casbin's role checks.
import { readGraph } from 'bitwalk';
import { DefaultRoleManager, newEnforcer, newModelFromString, type RoleManager } from 'casbin';
import { GraphRoleManager } from '../../examples/casbin-role-manager.js';
import { oneByOne, race } from '../harness.js';
import { DEBIAN_FILE, seededIndices } from '../inputs.js';
import { type Comparison, requireSame } from '../report.js';
import { permissions } from './workloads.js';

const CHANGED_PACKAGES = 1135;
const CASBIN_USERS = 100_000;
const CASBIN_MODEL = `
  [request_definition]
  r = sub, obj
  [policy_definition]
  p = sub, obj
  [role_definition]
  g = _, _
  [policy_effect]
  e = some(where (p.eft == allow))
  [matchers]
  m = g(r.sub, p.sub) && r.obj == p.obj`;

function searchMap(neighbours: Map<string, string[]>, starts: readonly string[]): Set<string> {
  const found = new Set<string>();
  const queue = [...starts];
  for (const node of queue) {
    for (const next of neighbours.get(node) ?? []) {
      if (found.has(next)) continue;
      found.add(next);
      queue.push(next);
    }
  }
  return found;
}

export async function benchAffected(): Promise<Comparison[]> {
  const graph = await readGraph(DEBIAN_FILE);
  const nodes = graph.nodes();
  const neededBy = new Map(nodes.map((node) => [node, graph.predecessors(node)]));
  const drawFrom = (names: string[]): string[] =>
    Array.from(
      seededIndices(CHANGED_PACKAGES, () => names.length, 5),
      (i) => names[i],
    );
  const sets = { packages: nodes, libraries: nodes.filter((node) => node.startsWith('lib')) };
  return oneByOne(Object.entries(sets), async ([kind, names]) => {
    const changed = drawFrom(names);
    const affected = graph.ancestors(changed).length;
    requireSame(kind, affected, searchMap(neededBy, changed).size);
    const timings = await race({
      ancestors: () => graph.ancestors(changed),
      'a search over a Map': () => searchMap(neededBy, changed),
    });
    return { work: `${CHANGED_PACKAGES} Debian ${kind}`, timings, note: `${affected} are affected` };
  });
}

export async function benchCasbin(): Promise<Comparison[]> {
  const { n, labels, sources, targets, targetsFrom } = permissions(CASBIN_USERS);
  const draw = (count: number, first: number, end: number): string[] =>
    Array.from(
      seededIndices(count, () => end - first, end),
      (i) => labels[first + i],
    );
  const [users, groups] = [draw(1000, 0, targetsFrom), draw(1000, targetsFrom, n)];

  async function worksOf(manager: RoleManager): Promise<Record<string, () => unknown>> {
    const enforcer = await newEnforcer(newModelFromString(CASBIN_MODEL));
    enforcer.setRoleManager(manager);
    await enforcer.addPolicies(groups.slice(0, 20).map((group, i) => [group, `file${i}`]));
    await enforcer.buildRoleLinks();
    for (const [edge, source] of sources.entries()) await manager.addLink(labels[source], labels[targets[edge]]);
    // Both managers have done their work by the time that they return a promise.
    return {
      '1000 × hasLink': () => users.filter((user, i) => manager.syncedHasLink?.(user, groups[i])).length,
      '100 × enforceSync, 20 policies': () =>
        users.slice(0, 100).filter((user, i) => enforcer.enforceSync(user, `file${i % 20}`)).length,
      '1000 × addLink and deleteLink': () =>
        users.forEach((user) => void (manager.addLink(user, 'extra'), manager.deleteLink(user, 'extra'))),
      '10 × getUsers': () => groups.slice(0, 10).forEach((group) => void manager.getUsers(group)),
    };
  }
  const ours = await worksOf(new GraphRoleManager(new DefaultRoleManager(10)));
  const own = await worksOf(new DefaultRoleManager(10));
  return oneByOne(Object.keys(ours), async (work) => {
    requireSame(work, ours[work](), own[work]());
    return { work, timings: await race({ 'the example': ours[work], 'casbin’s own': own[work] }, { samples: 5 }) };
  });
}
