// Walks of exactly k edges, for a k so large that only its remainders by the periods count (see periods.ts).
//
// Such a walk crosses nodes that lie on no cycle, and comes to a first component with one, of some period p. From there
// on its length matters only modulo p, and after a further cycle of period q only modulo gcd(p, q). So the answer is
// put together from two kinds of sets, each a union of sets of the next components:
//
//   ends(c, m, r)    where the walks end that start in phase 0 of component c, with r edges modulo m
//   entry(c, p, d)   for a c with no cycle: where the walks of k − d edges end whose first cycle has the period p
//
// A real graph has few periods, and small ones, so there are a few sets for each node and they cost a few closures.
import type { Lists } from '../../kernels/kernels.js';
import { allocate } from '../../support/memory.js';
import { type Adjacency, reverseAdjacency } from '../core/adjacency.js';
import { EdgeBuffer } from '../core/edge-buffer.js';
import { pushWithinHeap } from '../labels/heap-room.js';
import { gcd } from './component-walks.js';
import type { Links, PhaseLayout } from './phase-graph.js';
import { IndexList } from '../core/index-list.js';
import { sortDistinct } from '../sets/node-order.js';
import { EMPTY, PLANNING, SetRecipes } from './set-recipes.js';

const WHAT = 'Planning the walks';
const ENDLESS = 2 ** 32 - 1;
/** A set takes about as much memory as this many of its parts: its own entries, and a short row. */
const SET_WORK = 6;

export interface PeriodicRecipe {
  /** The sets, as the arguments of `RowMaker.closure`. */
  readonly lists: Lists;
  readonly columnStarts: Uint32Array;
  /** For each row of the answer, the sets that it is the union of. */
  readonly setsOfRows: Lists;
}

export interface PeriodicInput {
  readonly k: bigint;
  readonly periodOf: Uint32Array;
  readonly layout: PhaseLayout;
  readonly links: Links;
  /** Keeps only the walks whose first cycle has one of these periods. */
  readonly firstPeriods?: readonly number[] | undefined;
}

/** The `ends` of one modulus. Those of `components[i]` are in the table from `places[i]` on, by remainder. */
interface EndsOfModulus {
  readonly components: Uint32Array;
  readonly places: Uint32Array;
}

function modulo(value: number, modulus: number): number {
  const rest = value % modulus;
  return rest < 0 ? rest + modulus : rest;
}

function placeIn({ components, places }: EndsOfModulus, component: number): number {
  let low = 0;
  for (let high = components.length; high - low > 1;) {
    const middle = (low + high) >>> 1;
    if (components[middle] <= component) low = middle;
    else high = middle;
  }
  return places[low];
}

class RecipeWriter {
  readonly #input: PeriodicInput;
  readonly #sets: SetRecipes;
  /** The numbers of the sets, a stretch for each component and modulus. */
  readonly #table = new IndexList(PLANNING);
  readonly #ends = new Map<number, EndsOfModulus>();
  /** Pairs of a row of the answer and a set that belongs to it. */
  readonly #answer = new EdgeBuffer();
  /** By component: its place in the table for the modulus in hand, and the last search that found it. */
  readonly #placeOf: Uint32Array;
  readonly #foundBy: Uint32Array;
  /** By component with a cycle: the set of the nodes in its phase 0. Those of the other phases follow it. */
  readonly #phaseSets: Uint32Array;
  /** By component: one more than the edges on the longest walk from it. It has no `ends` with a larger remainder. */
  readonly #lengthsOut: Uint32Array;
  /** By component: one more than the edges on the longest walk to it that meets no cycle. No larger d is asked for. */
  readonly #lengthsIn: Uint32Array;
  #searches = 0;
  #workLeft: number;

  constructor(input: PeriodicInput, mostWork: number) {
    const { periodOf, layout, links } = input;
    const { offsets, targets } = links;
    const byComponent = (): Uint32Array => allocate(Uint32Array, periodOf.length, WHAT);
    this.#input = input;
    this.#workLeft = mostWork;
    this.#sets = new SetRecipes(layout.nodeAt.length);
    [this.#placeOf, this.#foundBy, this.#phaseSets] = [byComponent(), byComponent(), byComponent()];
    const [lengthsOut, lengthsIn] = [byComponent(), byComponent().fill(1)];
    for (let component = 0; component < periodOf.length; component++) {
      let lengths = periodOf[component] > 0 ? ENDLESS : 0;
      for (let link = offsets[component]; link < offsets[component + 1] && lengths < ENDLESS; link++) {
        lengths = Math.max(lengths, lengthsOut[targets[link]]);
      }
      lengthsOut[component] = Math.min(lengths + 1, ENDLESS);
    }
    for (let component = periodOf.length - 1; component >= 0; component--) {
      if (periodOf[component] > 0) continue;
      for (let link = offsets[component]; link < offsets[component + 1]; link++) {
        lengthsIn[targets[link]] = Math.max(lengthsIn[targets[link]], lengthsIn[component] + 1);
      }
    }
    [this.#lengthsOut, this.#lengthsIn] = [lengthsOut, lengthsIn];
  }

  write(): PeriodicRecipe | undefined {
    const { periodOf, layout, links, firstPeriods } = this.#input;
    const byPeriod = new Map<number, number[]>();
    for (let component = 0; component < periodOf.length; component++) {
      if (periodOf[component] === 0) continue;
      addTo(byPeriod, periodOf[component], component);
      const bounds = layout.columnStarts.subarray(layout.firstRowOf[component], layout.firstRowOf[component + 1] + 1);
      this.#phaseSets[component] = this.#sets.addRanges(bounds);
    }
    const kept = new Set(firstPeriods ?? byPeriod.keys());
    for (const period of byPeriod.keys()) if (!kept.has(period)) byPeriod.delete(period);
    const needed = this.#findNeededEnds(byPeriod);
    if (!needed) return undefined;
    for (const [modulus, components] of needed.reverse()) this.#defineEnds(modulus, components);
    const reversed = reverseAdjacency(links);
    for (const [period, components] of byPeriod) {
      if (!this.#defineRows(period, components, reversed)) return undefined;
    }
    const rowCount = layout.columnStarts.length - 1;
    const { offsets, targets } = this.#answer.toAdjacency(Math.max(rowCount, this.#sets.count));
    return { ...this.#sets.forKernel(), setsOfRows: { offsets: offsets.subarray(0, rowCount + 1), targets } };
  }

  /** The components that `roots` lead to along the edges that `follows` accepts, with the roots, in ascending order. */
  #search(roots: readonly number[], { offsets, targets }: Adjacency, follows: (next: number) => boolean): Uint32Array {
    const search = ++this.#searches;
    const foundBy = this.#foundBy;
    const found = new IndexList(PLANNING);
    for (const root of roots) {
      if (foundBy[root] !== search) found.push(root);
      foundBy[root] = search;
    }
    for (let i = 0; i < found.length; i++) {
      const component = found.items[i];
      for (let link = offsets[component], end = offsets[component + 1]; link < end; link++) {
        const next = targets[link];
        if (foundBy[next] === search || !follows(next)) continue;
        foundBy[next] = search;
        found.push(next);
      }
    }
    return sortDistinct(found.view(), foundBy.length);
  }

  /** Each modulus, largest first, with the components whose `ends` it needs; or undefined if those are too much work. */
  #findNeededEnds(byPeriod: ReadonlyMap<number, number[]>): [number, Uint32Array][] | undefined {
    const { periodOf, links } = this.#input;
    const roots = new Map([...byPeriod].map(([period, components]) => [period, [...components]]));
    const needed: [number, Uint32Array][] = [];
    // A modulus only ever leads to its divisors, so each has all its roots when its turn comes.
    for (let modulus = [...roots.keys()].reduce((a, b) => Math.max(a, b), 0); modulus > 0; modulus--) {
      if (!roots.has(modulus)) continue;
      const components = this.#search(roots.get(modulus) as number[], links, (next) => {
        const divisor = gcd(modulus, periodOf[next]);
        if (divisor < modulus) addTo(roots, divisor, next);
        return divisor === modulus;
      });
      for (let i = 0; i < components.length; i++) {
        const component = components[i];
        this.#workLeft -= SET_WORK * this.#countEnds(component, modulus);
        for (let link = links.offsets[component]; link < links.offsets[component + 1]; link++) {
          this.#workLeft -= this.#countEnds(links.targets[link], modulus);
        }
      }
      if (this.#workLeft < 0) return undefined;
      needed.push([modulus, components]);
    }
    return needed;
  }

  /** The remainders from this on have no walk. */
  #countEnds(component: number, modulus: number): number {
    return Math.min(modulus, this.#lengthsOut[component]);
  }

  #defineEnds(modulus: number, components: Uint32Array): void {
    const { periodOf, layout, links } = this.#input;
    const [sets, table, placeOf] = [this.#sets, this.#table, this.#placeOf];
    // The parts of one component's sets, as a chain for each remainder. A link adds only to the remainders that it has
    // something for, so that a long ring with a short branch at every node takes linear time.
    const firstPart = allocate(Uint32Array, modulus, WHAT).fill(EMPTY);
    const [parts, nextPart] = [new IndexList(PLANNING), new IndexList(PLANNING)];
    for (let i = 0; i < components.length; i++) {
      const component = components[i];
      parts.length = nextPart.length = 0;
      for (let link = links.offsets[component]; link < links.offsets[component + 1]; link++) {
        const next = links.targets[link];
        const divisor = periodOf[next] === 0 ? modulus : gcd(modulus, periodOf[next]);
        const place = divisor === modulus ? placeOf[next] : placeIn(this.#ends.get(divisor) as EndsOfModulus, next);
        let remainder = modulo(links.lengths[link], modulus);
        for (let rest = 0, count = this.#countEnds(next, modulus); rest < count; rest++) {
          const part = table.items[place + (rest < divisor ? rest : rest % divisor)];
          if (part !== EMPTY) {
            nextPart.push(firstPart[remainder]);
            firstPart[remainder] = parts.length;
            parts.push(part);
          }
          if (++remainder === modulus) remainder = 0;
        }
      }
      placeOf[component] = table.length;
      const period = periodOf[component];
      for (let remainder = 0, count = this.#countEnds(component, modulus); remainder < count; remainder++) {
        for (let at = firstPart[remainder]; at !== EMPTY; at = nextPart.items[at]) sets.include(parts.items[at]);
        firstPart[remainder] = EMPTY;
        for (let phase = remainder; phase < period; phase += modulus) sets.include(this.#phaseSets[component] + phase);
        // A walk that ends in this component can go on by any multiple of the modulus, so its end is a key of this set.
        const hasOwnNodes = period > 0 || remainder === 0;
        table.push(
          sets.finish(hasOwnNodes ? layout.columnStarts[layout.firstRowOf[component] + remainder] : undefined),
        );
      }
    }
    this.#ends.set(modulus, { components, places: components.map((component) => placeOf[component]) });
  }

  /** Adds to the answer the walks whose first cycle lies in one of `cyclic`. Returns false if they are too much work. */
  #defineRows(period: number, cyclic: readonly number[], reversed: Adjacency): boolean {
    const { k, periodOf, layout, links } = this.#input;
    const [sets, table, placeOf, foundBy] = [this.#sets, this.#table, this.#placeOf, this.#foundBy];
    const ends = this.#ends.get(period) as EndsOfModulus;
    const remainder = Number(k % BigInt(period));
    const components = this.#search(cyclic, reversed, (earlier) => periodOf[earlier] === 0);
    for (let i = 0; i < components.length; i++) {
      const component = components[i];
      const firstRow = layout.firstRowOf[component];
      if (periodOf[component] > 0) {
        placeOf[component] = placeIn(ends, component);
        for (let phase = 0; phase < period; phase++) {
          this.#answer.add(firstRow + phase, table.items[placeOf[component] + ((remainder + phase) % period)]);
        }
        continue;
      }
      const [firstLink, lastLink] = [links.offsets[component], links.offsets[component + 1]];
      const count = Math.min(period, this.#lengthsIn[component]);
      this.#workLeft -= count * (SET_WORK + lastLink - firstLink);
      if (this.#workLeft < 0) return false;
      placeOf[component] = table.length;
      for (let spent = 0; spent < count; spent++) {
        for (let link = firstLink; link < lastLink; link++) {
          const next = links.targets[link];
          if (foundBy[next] !== this.#searches) continue;
          const index = periodOf[next] > 0 ? remainder - spent - links.lengths[link] : spent + 1;
          sets.include(table.items[placeOf[next] + modulo(index, period)]);
        }
        table.push(sets.finish());
      }
      this.#answer.add(firstRow, table.items[placeOf[component]]);
    }
    return true;
  }
}

/** A group is copied once. */
const BYTES_A_COPY = 8;

function addTo(groups: Map<number, number[]>, key: number, value: number): void {
  const group = groups.get(key);
  if (group) pushWithinHeap(group, value, WHAT, BYTES_A_COPY);
  else groups.set(key, [value]);
}

/**
 * How to make the rows of the answer, or undefined if that needs more than `mostWork`. A unit of work is one part of one
 * set, and takes at most 8 bytes.
 */
export function periodicRecipe(input: PeriodicInput, mostWork: number): PeriodicRecipe | undefined {
  return new RecipeWriter(input, mostWork).write();
}
