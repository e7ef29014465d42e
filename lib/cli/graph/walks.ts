// One walk as the commands show it: its nodes, and the kind and direction of each edge.
import type { Triple } from '../../graph/core/graph-input.js';
import type { Graph } from '../../graph/graph.js';
import { checkRoomForList, listBytes } from '../../graph/labels/heap-room.js';
import type { Label } from '../../graph/labels/label.js';
import type { MatchOptions } from '../../graph/patterns/matcher.js';
import type { Pattern } from '../../graph/patterns/pattern.js';
import { kindTo } from '../../graph/search/edge-lists.js';

export interface Walk {
  readonly nodes: Label[];
  /** The edge from each node to the next as it is stored, which may point the other way. */
  readonly triples: Triple[];
}

/** A triple, and its share of the copies that turning a walk round makes. */
const BYTES_A_STEP = 104;

export const hasKinds = (graph: Graph): boolean => graph.stored.edges.kinds !== undefined;

/** The walk along some nodes. Of several kinds between two of them, it takes the graph's first. */
export function walkAlong(graph: Graph, nodes: Label[]): Walk {
  const { stored } = graph;
  checkRoomForList(nodes.length, BYTES_A_STEP * nodes.length);
  const triples = nodes.slice(1).map((target, i): Triple => {
    const kind = kindTo(stored.outEdges(), graph.indexOf(nodes[i]), graph.indexOf(target));
    return [nodes[i], stored.kindNames.names[kind], target];
  });
  return { nodes, triples };
}

/** A shortest match from any of the starts to any of the goals. */
export function matchingWalk(pattern: Pattern, starts: Label[], goals: Label[], options: MatchOptions): Walk | null {
  const shortest = pattern.path(starts, goals, options);
  if (!shortest) return null;
  // Edges alone do not tell where their walk starts: that is either end of the first, or with none any goal.
  const ends = new Set(shortest.length > 0 ? [shortest[0][0], shortest[0][2]] : goals);
  const avoided = new Set(options.avoid as Label[] | undefined);
  for (const start of starts.filter((node) => ends.has(node) && !avoided.has(node))) {
    const triples = starts.length === 1 ? shortest : pattern.path(start, goals, options);
    if (triples?.length !== shortest.length) continue;
    checkRoomForList(triples.length, 3 * listBytes(triples.length));
    const nodes = [start];
    for (const [source, , target] of triples) nodes.push(source === nodes.at(-1) ? target : source);
    return { nodes, triples };
  }
  return null;
}

/** The same walk, told from its end. */
export function backwards({ nodes, triples }: Walk): Walk {
  return { nodes: nodes.toReversed(), triples: triples.toReversed() };
}

/** `→`, or with a kind `-member→`. */
export const arrow = (kind: string): string => (kind ? `-${kind}→` : '→');

/** In pieces, as in `ann -member→ staff ←viewer- plan`. With `isBackwards`, an edge from a node to itself points back too. */
export function* walkText({ nodes, triples }: Walk, isBackwards = false, opening = ''): Generator<string> {
  yield opening + nodes[0];
  for (const [i, [source, kind, target]] of triples.entries()) {
    const isAlong = isBackwards ? target !== nodes[i] : source === nodes[i];
    yield ` ${isAlong ? arrow(kind) : kind ? `←${kind}-` : '←'} ${nodes[i + 1]}`;
  }
}
