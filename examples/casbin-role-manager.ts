// A role manager for casbin, with a DynamicGraph for each domain.
//
//   enforcer.setRoleManager(new GraphRoleManager(enforcer.getRoleManager()));
//   await enforcer.buildRoleLinks();
//
// It takes over the settings of the manager that it replaces, so that no decision changes. Patterns of domains work.
// Patterns of names are refused: with those, what casbin grants depends on the order of the policy's lines.
import { DynamicGraph } from 'bitwalk/graph';
import { logPrint, getLogger, type MatchingFunc, type RoleManager } from 'casbin';

/** The name under which casbin's own manager reports the links that have no domain. */
const NO_DOMAIN = 'casbin::default';
const KNOWN_ONLY = { ignoreUnknown: true };
const KEEP_OWN = "GraphRoleManager takes no patterns of names and no hierarchy of domains; keep casbin's own manager";

/** The private fields of casbin's own manager. It has no other way to tell its settings. */
interface OwnSettings {
  maxHierarchyLevel: number;
  hasPattern: boolean;
  hasDomainPattern: boolean;
  hasDomainHierarchy?: boolean;
  domainMatchingFunc?: MatchingFunc;
}

function settingsOf(manager: RoleManager): OwnSettings {
  const settings = manager as unknown as OwnSettings | undefined;
  if (typeof settings?.hasPattern !== 'boolean' || settings.hasDomainPattern !== 'domainMatchingFunc' in settings) {
    throw new TypeError("GraphRoleManager needs the manager that it replaces, which must be casbin's own");
  }
  if (settings.hasPattern || settings.hasDomainHierarchy) throw new Error(KEEP_OWN);
  return settings;
}

export class GraphRoleManager implements RoleManager {
  readonly #graphs = new Map<string, DynamicGraph<string>>();
  /** The links of several domains in one graph, by the list of those domains. Any change empties it. */
  readonly #unions = new Map<string, DynamicGraph<string>>();
  readonly #maxDepth: number;
  #matchesDomain: MatchingFunc | undefined;

  /** `maxDepth` is the longest chain of links that grants a role. An enforcer's own is 10; `Infinity` lifts the limit. */
  constructor(replaced: RoleManager, maxDepth?: number) {
    const { maxHierarchyLevel, domainMatchingFunc } = settingsOf(replaced);
    this.#maxDepth = maxDepth ?? maxHierarchyLevel;
    this.#matchesDomain = domainMatchingFunc;
  }

  addMatchingFunc(): Promise<void> {
    return Promise.reject(new Error(KEEP_OWN));
  }

  addDomainMatchingFunc(matches: MatchingFunc): Promise<void> {
    this.#matchesDomain = matches;
    return Promise.resolve();
  }

  syncedHasLink(user: string, role: string, ...domain: string[]): boolean {
    const graph = this.#linksIn(domain);
    return user === role || (graph?.reaches(user, role, { within: this.#maxDepth, ignoreUnknown: true }) ?? false);
  }

  hasLink(user: string, role: string, ...domain: string[]): Promise<boolean> {
    return Promise.resolve(this.syncedHasLink(user, role, ...domain));
  }

  addLink(user: string, role: string, ...domain: string[]): Promise<void> {
    const graph = this.#graphs.get(domainName(domain)) ?? new DynamicGraph<string>();
    this.#graphs.set(domainName(domain), graph);
    graph.addEdge(user, role);
    this.#unions.clear();
    return Promise.resolve();
  }

  deleteLink(user: string, role: string, ...domain: string[]): Promise<void> {
    this.#graphs.get(domainName(domain))?.removeEdge(user, role);
    this.#unions.clear();
    return Promise.resolve();
  }

  getRoles(user: string, ...domain: string[]): Promise<string[]> {
    return Promise.resolve(this.#linksIn(domain)?.successors(user, KNOWN_ONLY) ?? []);
  }

  getUsers(role: string, ...domain: string[]): Promise<string[]> {
    return Promise.resolve(this.#linksIn(domain)?.predecessors(role, KNOWN_ONLY) ?? []);
  }

  /** The domains in which a name has a link, in either direction. */
  async getDomains(name: string): Promise<string[]> {
    return (await this.getAllDomains()).filter((domain) => {
      const graph = this.#graphs.get(domain);
      return graph?.hasNode(name) && (graph.successors(name).length > 0 || graph.predecessors(name).length > 0);
    });
  }

  getAllDomains(): Promise<string[]> {
    const named = [...this.#graphs.keys()].filter((domain) => domain !== NO_DOMAIN);
    return Promise.resolve(named.length > 0 ? named : [NO_DOMAIN]);
  }

  clear(): Promise<void> {
    this.#graphs.clear();
    this.#unions.clear();
    return Promise.resolve();
  }

  printRoles(): Promise<void> {
    for (const [domain, graph] of getLogger().isEnable() ? this.#graphs : []) {
      for (const [user, role] of graph.edges()) logPrint(`${domain}: ${user} → ${role}`);
    }
    return Promise.resolve();
  }

  /** The links that hold in a domain: its own, and those of every pattern that it matches. */
  #linksIn(domain: readonly string[]): DynamicGraph<string> | undefined {
    const [name, matches] = [domainName(domain), this.#matchesDomain];
    if (!matches) return this.#graphs.get(name);
    const matched = [...this.#graphs].filter(([pattern]) => pattern === name || matches(name, pattern));
    if (matched.length <= 1) return matched[0]?.[1];
    const key = JSON.stringify(matched.map(([pattern]) => pattern));
    let union = this.#unions.get(key);
    if (!union) {
      this.#unions.set(key, (union = new DynamicGraph<string>()));
      for (const [, graph] of matched) for (const [user, role] of graph.edges()) union.addEdge(user, role);
    }
    return union;
  }
}

function domainName(domain: readonly string[]): string {
  if (domain.length > 1) throw new Error(`A link has at most one domain, but got ${domain.length}`);
  return domain[0] ?? NO_DOMAIN;
}
