// Changes as users ask for them: by label, one at a time or in a batch. They find labels just as questions do.
import { checkOptions, isArrayLike, wrongType } from '../../support/checks.js';
import { failure, messageOf } from '../../support/errors.js';
import { describe } from '../../support/text.js';
import { cycleError } from '../core/cycle-error.js';
import { checkKind, NO_KIND } from '../core/kinds.js';
import { checkRoomForList, pushWithinHeap } from '../labels/heap-room.js';
import { isLabel, type Label } from '../labels/label.js';
import { findLabel, type Questions } from '../search/questions.js';
import type { LiveGraph } from './live-graph.js';

/** One change in a batch. `add` and `remove` are a source and a target. */
export type Change<L extends Label = Label> =
  | { add: readonly L[]; kind?: string | undefined }
  | { remove: readonly Label[]; kind?: string | undefined }
  | { addNode: L }
  | { removeNode: Label };

const ACTIONS = ['add', 'remove', 'addNode', 'removeNode'] as const;
const FIELDS = [...ACTIONS, 'kind'] as const;
/** A `CheckedChange` in a list, and up to three steps in the growing log of its transaction. */
const HEAP_BYTES_A_CHANGE = 320;

interface CheckedChange {
  action: (typeof ACTIONS)[number];
  a: Label;
  b: Label;
  kind: string | undefined;
}

function checkChange(change: unknown): CheckedChange {
  const shape = '{ add: [a, b] }, { remove: [a, b] }, { addNode: a } or { removeNode: a }';
  if (typeof change !== 'object' || change === null || Array.isArray(change)) throw wrongType('It', shape, change);
  const fields = checkOptions(change as Record<(typeof FIELDS)[number], unknown>, FIELDS);
  const actions = ACTIONS.filter((name) => fields[name] !== undefined);
  if (actions.length !== 1) throw wrongType('It', `one of ${shape}`, change);
  const [action] = actions;
  const given = fields[action];
  if (action === 'addNode' || action === 'removeNode') {
    if (fields.kind !== undefined) throw failure('BITWALK_INVALID_TYPE', `${action} takes no kind`);
    if (!isLabel(given)) throw wrongType(action, 'a string or a number', given);
    return { action, a: given, b: given, kind: undefined };
  }
  if (!isArrayLike(given) || given.length !== 2 || !isLabel(given[0]) || !isLabel(given[1])) {
    throw wrongType(action, 'a [source, target] pair of strings or numbers', given);
  }
  return {
    action,
    a: given[0],
    b: given[1],
    kind: fields.kind === undefined ? undefined : checkKind('kind', fields.kind),
  };
}

/** Says in an error which change of a batch it is about. */
function atChange(position: number, error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  return Object.assign(error, { message: `Change ${position}: ${messageOf(error)}`, change: position });
}

export class Changes {
  constructor(
    private readonly graph: LiveGraph,
    private readonly questions: Questions<Label>,
  ) {}

  addNode(a: Label): boolean {
    if (this.find(a) >= 0) return false;
    this.graph.addNode(a);
    return true;
  }

  removeNode(a: Label): boolean {
    const node = this.find(a);
    if (node >= 0) this.graph.removeNode(node);
    return node >= 0;
  }

  addEdge(a: Label, b: Label, kindName: string | undefined, acyclic: boolean): boolean {
    const { graph } = this;
    const source = this.find(a);
    const target = this.find(b);
    if (kindName !== undefined && graph.ruleNames.has(kindName)) {
      const problem = `${describe(kindName)} is the name of a rule, so the rules would pass over an edge of that kind`;
      throw failure('BITWALK_OUT_OF_RANGE', `${problem}; use another kind, or make rules that declare it in kinds.`);
    }
    const kind = kindName === undefined ? NO_KIND : graph.kinds.numberOf(kindName);
    if (source < 0 || target < 0) return this.addEdgeAndNodes(a, b, source, target, kind, acyclic);
    if (graph.edges.has(source, target, kind)) return false;
    if (acyclic)
      this.refuseCycle(
        a,
        b,
        source === target ? [graph.space.at(source)] : this.questions.shortestPath(b, a, undefined),
      );
    graph.addEdge(source, target, kind);
    return true;
  }

  /** Without a kind, it removes the edges of every kind. */
  removeEdge(a: Label, b: Label, kindName: string | undefined): boolean {
    const { graph } = this;
    const source = this.find(a);
    const target = this.find(b);
    if (source < 0 || target < 0) return false;
    if (kindName !== undefined || graph.outEdges().kinds === undefined) {
      const kind = kindName === undefined ? NO_KIND : graph.kindNames.find(kindName);
      if (kind < 0 || !graph.edges.has(source, target, kind)) return false;
      graph.removeEdge(source, target, kind);
      return true;
    }
    for (let wasThere = false; ; wasThere = true) {
      const kind = graph.edges.firstKind(source, target);
      if (kind < 0) return wasThere;
      graph.removeEdge(source, target, kind);
    }
  }

  /** Gives how many of the changes changed something. */
  apply(changes: Iterable<Change>, acyclic: boolean): number {
    if (typeof changes !== 'object' || changes === null || !(Symbol.iterator in changes)) {
      throw wrongType('changes', 'an array of changes', changes);
    }
    const { graph } = this;
    // The user's iterator has ended before anything changes, so it never sees a half-made batch.
    const given: unknown[] = [];
    for (const change of changes) pushWithinHeap(given, change, 'The batch of changes', HEAP_BYTES_A_CHANGE);
    const held: number[] = [];
    let at = 0;
    try {
      const batch: CheckedChange[] = [];
      for (; at < given.length; at++) batch.push(checkChange(given[at]));
      // A new kind must not take the number of one whose last edge this batch removes, and may have to bring back.
      for (at = 0; at < batch.length; at++) {
        const { action, kind } = batch[at];
        if (action === 'add' && kind !== undefined) held.push(graph.kinds.hold(kind));
      }
      return graph.transact(() => {
        let changed = 0;
        for (at = 0; at < batch.length; at++) changed += Number(this.make(batch[at], acyclic));
        return changed;
      });
    } catch (error) {
      throw atChange(at, error);
    } finally {
      for (const kind of held) graph.kinds.release(kind);
    }
  }

  private make({ action, a, b, kind }: CheckedChange, acyclic: boolean): boolean {
    if (action === 'add') return this.addEdge(a, b, kind, acyclic);
    return action === 'remove' ? this.removeEdge(a, b, kind) : this[action](a);
  }

  /** Either index may be -1, for a node that is new. */
  private addEdgeAndNodes(a: Label, b: Label, source: number, target: number, kind: number, acyclic: boolean): boolean {
    const { graph } = this;
    // As in a question, a number stands for its text once that is a label.
    const isLoop = source < 0 && target < 0 && (a === b || Object.is(a, b) || a === String(b));
    if (acyclic && isLoop) this.refuseCycle(a, b, [a]);
    return graph.transact(() => {
      const from = source >= 0 ? source : graph.addNode(a);
      graph.addEdge(from, target >= 0 ? target : isLoop ? from : graph.addNode(b), kind);
      return true;
    });
  }

  /** `back` is a path from b to a, if there is one. */
  private refuseCycle(a: Label, b: Label, back: readonly Label[] | null): void {
    if (!back) return;
    checkRoomForList(back.length + 1, 0);
    throw cycleError(`An edge from ${describe(a)} to ${describe(b)} would close`, [back[back.length - 1]].concat(back));
  }

  /** Every change starts by finding its nodes, so this is where one is refused. */
  private find(label: Label): number {
    if (this.graph.callers > 0) throw failure('BITWALK_INVALID_STATE', 'A graph cannot change inside a where function');
    return findLabel(this.graph, label);
  }
}
