// Where the next page starts. A user names the last node of the page before, which a changing graph may have lost since,
// or have lost and got back in another place. So the graph remembers where the nodes stood that ended its pages.
import { failure } from '../../support/errors.js';
import { describe } from '../../support/text.js';
import { checkRoomToKeep } from '../labels/heap-room.js';
import { isLabel, type Label, unknownNode } from '../labels/label.js';
import type { NodeSpace } from '../labels/node-space.js';

/** Some tens of thousands of cursors. Two generations of this size are kept. */
const GENERATION_BYTES = 2 ** 21;
const BYTES_AN_ENTRY = 96;
const MOST_PLACES_A_LABEL = 4;

class Cursors {
  /** For each label, the arrivals with which it ended a page, ascending. */
  private recent = new Map<Label, number[]>();
  private older = new Map<Label, number[]>();
  private bytes = 0;

  get(label: Label): number[] | undefined {
    return this.recent.get(label) ?? this.older.get(label);
  }

  add(label: Label, arrival: number): void {
    const known = this.get(label) ?? [];
    const bytes = this.recent.has(label) ? 0 : BYTES_AN_ENTRY + 2 * String(label).length;
    checkRoomToKeep(bytes, 'Remembering where pages end');
    this.bytes += bytes;
    if (this.bytes > GENERATION_BYTES)
      [this.older, this.recent, this.bytes] = [this.recent, new Map<Label, number[]>(), 0];
    this.recent.set(label, known.includes(arrival) ? known : [...known, arrival].slice(-MOST_PLACES_A_LABEL));
  }
}

const cursorsOf = new WeakMap<NodeSpace, Cursors>();

export function rememberPageEnd(space: NodeSpace, node: number): void {
  if (!space.history) return;
  const cursors = cursorsOf.get(space) ?? new Cursors();
  cursorsOf.set(space, cursors);
  cursors.add(space.at(node), space.history.arrivalOf(node));
}

/** The place of `after` in the graph's order, from 1, for a set that was taken when `arrivals` nodes had come. */
export function placeOfCursor(space: NodeSpace, after: Label, arrivals: number): number {
  if (!isLabel(after)) throw unknownNode(after);
  const node = space.find(after);
  const cursors = cursorsOf.get(space);
  const known = node >= 0 ? cursors?.get(space.at(node)) : (cursors?.get(after) ?? cursors?.get(String(after)));
  const remembered = known?.findLast((arrival) => arrival <= arrivals);
  if (remembered !== undefined) return remembered;
  const place = node >= 0 && space.history ? space.history.arrivalOf(node) : node + 1;
  // A node that came after the set, and ended no page, may stand for one of the same label that is forgotten.
  if (place > 0 && (place <= arrivals || known)) return place;
  throw failure('BITWALK_UNKNOWN_NODE', `Unknown node ${describe(after)} in after; start again from the first page.`);
}
