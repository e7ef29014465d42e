// Reads from a settled circuit why a rule holds, or what keeps it from holding.
import { allocate } from '../../support/memory.js';
import { IndexList } from '../core/index-list.js';
import type { StateGate } from '../patterns/compile.js';
import { SEARCHING } from '../patterns/layers.js';
import { PairTable } from '../patterns/pair-table.js';
import { EdgeList, type MatchFinder } from '../patterns/shortest-match.js';
import type { View } from '../patterns/view.js';
import type { Indices } from '../sets/given-nodes.js';
import { type Circuit, NO_EDGE } from './circuit.js';
import { AND, ANY, BUT_NOT, isPlain } from './formulas.js';

/** The side of a gate, at a node, that denies. */
export interface Obstacle {
  readonly gate: StateGate;
  readonly side: 0 | 1;
  readonly node: number;
}

export class Explainer {
  readonly edges = new EdgeList();

  constructor(
    private readonly circuit: Circuit,
    private readonly finder: MatchFinder,
    private readonly view: View,
    private readonly goals: Indices,
  ) {}

  /** Adds the edges by which a true item holds, each item's once. */
  prove(first: number): void {
    const { circuit } = this;
    const isShown = allocate(Uint8Array, circuit.items.size, SEARCHING);
    const shownPlain = new PairTable();
    const stack = new IndexList(SEARCHING);
    for (stack.push(first); stack.length > 0;) {
      const item = stack.items[--stack.length];
      if (isShown[item] === 1) continue;
      isShown[item] = 1;
      const { operator } = circuit.formulaOf(item);
      const cause = circuit.causes[item];
      if (operator === AND) stack.push(circuit.sideOf(item, 1));
      if (operator !== ANY) stack.push(circuit.sideOf(item, 0));
      else if (cause === item) {
        this.finder.find(
          this.view,
          circuit.nodeOf(item),
          circuit.items.states.items[item],
          this.goals,
          this.edges,
          shownPlain,
        );
      } else {
        this.addWire(item, cause);
        stack.push(cause);
      }
    }
  }

  /**
   * The nearest `but not` that takes away what was granted, or else an `and` that has only one of its sides. It adds the
   * edges that lead there, and those by which a subtracted side holds.
   */
  findObstacle(): Obstacle | undefined {
    const { circuit } = this;
    const { values, wires } = circuit;
    const origins = allocate(Int32Array, values.length, SEARCHING).fill(-1);
    const queue = new IndexList(SEARCHING);
    const visit = (item: number, origin: number): void => {
      if (origins[item] >= 0 || values[item] !== 0) return;
      origins[item] = origin;
      queue.push(item);
    };
    for (let start = 0; start < circuit.startCount; start++) visit(start, start);
    let lacking: { item: number; side: 0 | 1; isPlain: boolean } | undefined;
    for (let at = 0; at < queue.length; at++) {
      const item = queue.items[at];
      const { operator } = circuit.formulaOf(item);
      if (operator === BUT_NOT) {
        if (values[circuit.sideOf(item, 0)] !== 0) return this.obstacleAt(item, 1, origins);
        visit(circuit.sideOf(item, 0), item);
        continue;
      }
      for (let wire = wires.offsets[item]; wire < wires.offsets[item + 1]; wire++) visit(wires.targets[wire], item);
      if (operator === ANY || values[circuit.sideOf(item, 0)] === values[circuit.sideOf(item, 1)]) continue;
      // A side with gates of its own may fail for a reason that lies further on, so a plain one says more.
      const side = values[circuit.sideOf(item, 0)] === 0 ? 0 : 1;
      const found = { item, side, isPlain: isPlain(circuit.formulaOf(circuit.sideOf(item, side))) } as const;
      if (!lacking || (found.isPlain && !lacking.isPlain)) lacking = found;
    }
    return lacking && this.obstacleAt(lacking.item, lacking.side, origins);
  }

  private obstacleAt(item: number, side: 0 | 1, origins: Int32Array): Obstacle {
    const { circuit } = this;
    const trail = new IndexList(SEARCHING);
    for (let at = item; origins[at] !== at; at = origins[at]) trail.push(at);
    for (const at of trail.view().reverse()) this.addWire(origins[at], at);
    const { operator, gate } = circuit.formulaOf(item);
    if (operator === BUT_NOT) this.prove(circuit.sideOf(item, 1));
    return { gate: gate as StateGate, side, node: circuit.nodeOf(item) };
  }

  private addWire(from: number, to: number): void {
    const { circuit } = this;
    const edge = circuit.edges[circuit.wires.targets.indexOf(to, circuit.wires.offsets[from])];
    if (edge !== NO_EDGE) this.edges.push(circuit.nodeOf(from), edge >>> 1, circuit.nodeOf(to), (edge & 1) === 1);
  }
}
