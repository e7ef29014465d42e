// All the nodes at which a rule holds for one goal. Each formula gets the layer of nodes at which it holds, from the goal
// backwards, and those that depend on each other grow together until none can.
import type { Components } from '../core/components.js';
import { Lane } from '../patterns/lane.js';
import type { Layer } from '../patterns/layers.js';
import { BACKWARD } from '../patterns/plan.js';
import type { View } from '../patterns/view.js';
import type { Walker } from '../patterns/walker.js';
import { AND, ANY, type Formula, isPlain } from './formulas.js';

/** Brings a layer what is new in another, and says whether there was anything. */
type Feed = () => boolean;

const ALLOWANCE = 2 ** 30;

/** With a `test`, it passes only the nodes that are in that layer, or unless `isIn` only those that are not. */
function copying(source: Layer, target: Layer, test?: Layer, isIn?: boolean): Feed {
  const found = source.found[BACKWARD];
  let cursor = 0;
  return () => {
    const hasWork = cursor < found.length;
    for (; cursor < found.length; cursor++) {
      const node = found.items[cursor];
      if (test === undefined || test.has(node, BACKWARD) === isIn) target.add(node, BACKWARD);
    }
    return hasWork;
  };
}

function stepping(view: View, lane: Lane, source: Layer, target: Layer): Feed {
  lane.connect(source.found[BACKWARD], target);
  return () => {
    if (!lane.hasWork) return false;
    lane.spent = 0;
    lane.run(view, ALLOWANCE);
    return true;
  };
}

/** The walker is anchored at the goal. `order` has the strong components of the formulas. The nodes last until it closes. */
export function grantedStarts(
  formulas: readonly Formula[],
  order: Components,
  view: View,
  walker: Walker,
): Uint32Array {
  walker.exhaust();
  const layers: Layer[] = [];
  const feedsOf = (number: number): Feed[] => {
    const { operator, parts, moves, hasPlainPart } = formulas[number];
    const own = layers[number];
    const [first, second] = parts.map((part) => layers[part]);
    if (operator === AND) return [copying(first, own, second, true), copying(second, own, first, true)];
    if (operator !== ANY) return [copying(first, own, second, false)];
    return [
      ...(hasPlainPart ? [walker.layers[number]] : [])
        .concat(parts.map((part) => layers[part]))
        .filter((source) => source !== own)
        .map((source) => copying(source, own)),
      ...moves.map(({ step, to }) => stepping(view, new Lane(step, BACKWARD), layers[to], own)),
    ];
  };
  // A state that is nothing but one gate shares that gate's layer. Gates come last, so theirs are there by then.
  for (let number = formulas.length - 1; number >= 0; number--) {
    const formula = formulas[number];
    const isOneGate =
      formula.operator === ANY && formula.parts.length === 1 && formula.moves.length === 0 && !formula.hasPlainPart;
    layers[number] = isPlain(formula)
      ? walker.layers[number]
      : isOneGate
        ? layers[formula.parts[0]]
        : walker.takeLayer();
  }
  for (let component = 0; component < order.count; component++) {
    const feeds = Array.from(order.members.subarray(order.starts[component], order.starts[component + 1])).flatMap(
      feedsOf,
    );
    for (let hasGrown = true; hasGrown;) {
      hasGrown = false;
      for (const feed of feeds) hasGrown = feed() || hasGrown;
    }
  }
  return layers[0].found[BACKWARD].view();
}
