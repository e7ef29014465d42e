// The state of the permission service. A change shows in the very next answer, and no rebuild or restart loses it.
// Its folder holds the graph of the last rebuild, and a log of the changes that override it. One process uses a folder.
import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { DynamicGraph, type Graph, type GraphSource, loadGraph, readGraph, type Rule, saveGraph } from 'bitwalk';

/** Edges lead from a document to its folder and to whoever has a role on it, and from a group to its members. */
const KINDS = ['parent', 'viewer', 'editor', 'blocked', 'member'];
const RULES = {
  view: '((viewer | editor)/member* | parent/view) but not blocked/member*',
  edit: '(editor/member* | parent/edit) but not blocked/member*',
};

type Edit = { add: [string, string]; kind: string } | { remove: [string, string]; kind: string };

interface Live {
  graph: DynamicGraph<string>;
  rules: Record<keyof typeof RULES, Rule<string>>;
  /** Each graph has its own order of nodes, which pages follow. */
  id: string;
}

export const refusal = (status: number, message: string): Error => Object.assign(new Error(message), { status });
const endsOf = (edit: Edit): [string, string] => ('add' in edit ? edit.add : edit.remove);

/** Stricter than `apply`, which takes any kind: a misspelt block would block nobody. */
function isEdit(change: unknown): change is Edit {
  const { add, remove, kind, ...rest } = Object(change) as Record<string, unknown>;
  const ends = add === undefined ? remove : remove === undefined && add;
  const isPair = Array.isArray(ends) && ends.length === 2 && ends.every((end) => typeof end === 'string' && end !== '');
  return isPair && KINDS.includes(kind as string) && Object.keys(rest).length === 0;
}

/** An edge of another kind, or of none, may have been meant as a block. */
async function checkKinds(graph: Graph<string>, signal: AbortSignal | undefined): Promise<void> {
  const stray = graph.kinds().find((kind) => !KINDS.includes(kind));
  if (stray === undefined && (await graph.pattern('""').relationAsync({ signal })).count() === 0) return;
  throw refusal(422, `An edge has the kind ${JSON.stringify(stray ?? '')}; use ${KINDS.join(', ')}.`);
}

function withRules(graph: DynamicGraph<string>): Live {
  return { graph, rules: graph.rules(RULES, { kinds: KINDS }), id: randomUUID() };
}

export class PermissionStore {
  live = withRules(new DynamicGraph());
  /** The latest edit of each edge. It overrides every rebuild, until one brings a file that agrees with it. */
  #edits = new Map<string, Edit>();
  #rebuildsStarted = 0;
  #rebuildInUse = 0;
  readonly #saved: string;
  readonly #log: string;
  readonly #drafts: string;

  private constructor(folder: string) {
    [this.#saved, this.#log, this.#drafts] = ['graph.bwk', 'changes.jsonl', 'graph-drafts'].map((name) =>
      join(folder, name),
    );
  }

  /** Carries on from what the folder holds. Only a new folder needs the `source`. */
  static async open(folder: string, source: GraphSource): Promise<PermissionStore> {
    const store = new PermissionStore(folder);
    fs.rmSync(store.#drafts, { recursive: true, force: true });
    fs.mkdirSync(store.#drafts, { recursive: true });
    // What follows the last newline is a batch that was cut off as it was written, and so never confirmed.
    const lines = fs.readFileSync(store.#log, { encoding: 'utf8', flag: 'a+' }).split('\n').slice(0, -1);
    for (const line of lines) store.#remember(JSON.parse(line) as Edit[]);
    store.#rewriteLog();
    if (fs.existsSync(store.#saved)) {
      store.live = withRules(await DynamicGraph.fromAsync(await loadGraph<string>(store.#saved)));
      store.live.graph.apply(store.#edits.values());
    } else await store.rebuild(source);
    return store;
  }

  /** Makes all the changes or none, and gives how many changed something. They are on disk when it returns. */
  change(batch: unknown): number {
    if (!Array.isArray(batch) || !batch.every(isEdit)) {
      throw refusal(400, `Send an array of { add or remove: [A, B], kind: ${KINDS.join(' or ')} }.`);
    }
    const { size } = fs.statSync(this.#log);
    try {
      fs.appendFileSync(this.#log, `${JSON.stringify(batch)}\n`, { flush: true });
      const changed = this.live.graph.apply(batch);
      this.#remember(batch);
      return changed;
    } catch (error) {
      fs.truncateSync(this.#log, size);
      throw error;
    }
  }

  /** Each rebuild reads for itself, since one that is under way may have read too early. If it fails, nothing changes. */
  async rebuild(source: GraphSource, signal?: AbortSignal): Promise<void> {
    const number = ++this.#rebuildsStarted;
    const draft = join(this.#drafts, `${number}.bwk`);
    const graph = await readGraph(source, { signal });
    await checkKinds(graph, signal);
    try {
      await saveGraph(graph, draft, { signal });
      const fresh = withRules(await DynamicGraph.fromAsync(graph, { signal }));
      // A slow rebuild must not undo a later one. Nothing is awaited from here on, so no edit can slip between.
      if (number < this.#rebuildInUse) return;
      const overriding = new Map([...this.#edits].filter(([, edit]) => fresh.graph.apply([edit]) > 0));
      fs.renameSync(draft, this.#saved);
      [this.live, this.#edits, this.#rebuildInUse] = [fresh, overriding, number];
      this.#rewriteLog();
    } finally {
      await fs.promises.rm(draft, { force: true });
    }
  }

  #remember(batch: Edit[]): void {
    for (const edit of batch) this.#edits.set(JSON.stringify([edit.kind, endsOf(edit)]), edit);
  }

  #rewriteLog(): void {
    const draft = join(this.#drafts, 'changes.jsonl');
    fs.writeFileSync(draft, `${JSON.stringify([...this.#edits.values()])}\n`, { flush: true });
    fs.renameSync(draft, this.#log);
  }
}
