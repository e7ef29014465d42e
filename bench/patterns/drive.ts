// A shared drive: users in nested groups, which view or edit nested folders of documents. Edges lead from user to document.
import type { Triple } from 'bitwalk';

export const VIEWS = 'member*/(viewer|editor)/parent*';

export interface Drive {
  triples: Triple<string>[];
  /** Pairs of a user and a document. */
  questions: [string, string][];
  documents: string[];
}

/** At scale 1 it has 1.4 million nodes. Nine users in ten are in one group, and all the others in a second. */
export function drive(scale: number): Drive {
  let seed = 7;
  const next = (): number => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const below = (n: number): number => Math.floor(next() * n);
  const [users, groups, folders, documents] = [300_000, 10_000, 100_000, 1_000_000].map((n) => n * scale);
  const role = (): string => (next() < 0.3 ? 'editor' : 'viewer');
  const triples: Triple<string>[] = [];
  for (let g = 201; g < groups; g++) triples.push([`g:${g}`, 'member', `g:${1 + below(Math.max(200, g >> 3))}`]);
  for (let u = 0; u < users; u++) {
    for (const g of [u % 10 ? 0 : 1, 1 + below(groups - 1), 1 + below(groups - 1)])
      triples.push([`u:${u}`, 'member', `g:${g}`]);
  }
  for (let f = 200; f < folders; f++) triples.push([`f:${below(Math.max(200, f >> 2))}`, 'parent', `f:${f}`]);
  for (let f = 0; f < 200; f++) triples.push([`g:${f < 40 ? 0 : 1 + below(200)}`, 'viewer', `f:${f}`]);
  for (let i = 0; i < 60_000 * scale; i++) triples.push([`g:${1 + below(groups - 1)}`, role(), `f:${below(folders)}`]);
  for (let d = 0; d < documents; d++) triples.push([`f:${below(folders)}`, 'parent', `d:${d}`]);
  for (let i = 0; i < 200_000 * scale; i++) triples.push([`u:${below(users)}`, role(), `d:${below(documents)}`]);
  const questions = Array.from({ length: 20_000 }, (): [string, string] => [
    `u:${below(users)}`,
    `d:${below(documents)}`,
  ]);
  // Some users are shut out of single documents, one in ten of them out of the very one that they ask for.
  questions.forEach(([user, document], i) => i % 10 === 0 && triples.push([user, 'blocked', document]));
  for (let i = 0; i < 50_000 * scale; i++) triples.push([`u:${below(users)}`, 'blocked', `d:${below(documents)}`]);
  return { triples, questions, documents: Array.from({ length: documents }, (_, d) => `d:${d}`) };
}

type Lists = Map<string, string[]>;

function add(lists: Lists, key: string, value: string): void {
  if (lists.get(key)?.push(value) === undefined) lists.set(key, [value]);
}

/** What an engineer who knows the schema would write: the user's groups, and then up from the document. */
export class ByHand {
  private readonly groupsOf: Lists = new Map();
  private readonly parentsOf: Lists = new Map();
  private readonly grantsOf: Lists = new Map();
  private readonly childrenOf: Lists = new Map();
  private readonly grantedTo: Lists = new Map();
  private readonly blocksOf: Lists = new Map();

  constructor(triples: readonly Triple<string>[]) {
    for (const [a, kind, b] of triples) {
      if (kind === 'member' || kind === 'blocked') add(kind === 'member' ? this.groupsOf : this.blocksOf, a, b);
      else add(kind === 'parent' ? this.parentsOf : this.grantsOf, b, a);
    }
    for (const [a, kind, b] of triples) {
      if (kind !== 'member' && kind !== 'blocked') add(kind === 'parent' ? this.childrenOf : this.grantedTo, a, b);
    }
  }

  has(user: string, document: string): boolean {
    return this.granted(this.selves(user), document);
  }

  filter(user: string, documents: readonly string[]): string[] {
    const [selves, memo] = [this.selves(user), new Map<string, boolean>()];
    return documents.filter((document) => this.granted(selves, document, memo));
  }

  allows(user: string, document: string): boolean {
    return this.has(user, document) && !this.blocksOf.get(user)?.includes(document);
  }

  filterAllowed(user: string, documents: readonly string[]): string[] {
    const blocks = this.blocksOf.get(user);
    return this.filter(user, documents).filter((document) => !blocks?.includes(document));
  }

  allAllowed(user: string): Set<string> {
    const found = new Set<string>();
    for (const self of this.selves(user)) for (const object of this.grantedTo.get(self) ?? []) found.add(object);
    for (const object of found) for (const child of this.childrenOf.get(object) ?? []) found.add(child);
    for (const object of this.blocksOf.get(user) ?? []) found.delete(object);
    return found;
  }

  private selves(user: string): Set<string> {
    const found = new Set([user]);
    for (const self of found) for (const group of this.groupsOf.get(self) ?? []) found.add(group);
    return found;
  }

  private granted(selves: Set<string>, object: string, memo?: Map<string, boolean>): boolean {
    let answer = memo?.get(object);
    if (answer !== undefined) return answer;
    answer =
      (this.grantsOf.get(object)?.some((holder) => selves.has(holder)) ||
        this.parentsOf.get(object)?.some((folder) => this.granted(selves, folder, memo))) ??
      false;
    memo?.set(object, answer);
    return answer;
  }
}
