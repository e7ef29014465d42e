// How a graph, a relation and an index go to other threads: each is plain data beside its labels.
import { onSharedMemory, openSharedMessage, type SharedMessage, sharedMessage } from '../../memory/shared.js';
import { type LabelData, Labels } from './labels.js';

export interface SharedParts<Data> {
  data: Data;
  labels: LabelData;
}

interface Owner {
  readonly labels: Labels;
}

/** The moves that are under way. Calls that overlap take turns at one, or each would make a copy of its own. */
const moves = new WeakMap<Owner, Generator<void, void>>();

/** The message of a `toShared`. `held` gives the owner's data, and `adopt` has it keep the same on shared memory. */
export function* share<Type extends string, Data>(
  type: Type,
  owner: Owner,
  held: () => Data,
  adopt: (data: Data) => void,
): Generator<void, SharedMessage<Type, SharedParts<Data>>> {
  const parts = (): Generator<void, SharedParts<Data>> => onSharedMemory({ data: held(), labels: owner.labels.data });
  function* move(): Generator<void, void> {
    const { data, labels } = yield* parts();
    adopt(data);
    if (labels.kind === 'table' && labels.bytes !== (owner.labels.data as typeof labels).bytes)
      owner.labels.moveTo(labels);
  }
  const steps = moves.get(owner) ?? move();
  moves.set(owner, steps);
  try {
    while (!steps.next().done) yield;
  } finally {
    moves.delete(owner);
  }
  return sharedMessage(type, yield* parts());
}

/** What {@link share} sent. `owner` is what should have made the message, as in "an index". */
export function openShared<Type extends string, Data>(
  message: SharedMessage<Type, SharedParts<Data>>,
  type: Type,
  owner: string,
): [Data, Labels] {
  const { data, labels } = openSharedMessage(message, type, owner);
  return [data, Labels.fromData(labels)];
}
