// The blocks of a saved relation. Reading checks all that a query relies on, so that no file can make one misbehave.
import { MAX_NODES } from '../../graph/core/adjacency.js';
import type { Labels } from '../../graph/labels/labels.js';
import type { Layout, RelationData } from '../../graph/pairs/relation-data.js';
import { type Stripe, usedCells } from '../../rows/compressed-rows.js';
import { allocate } from '../../support/memory.js';
import { type BlockReader, encodeBlocks, type Payload } from './blocks.js';
import { labelBlocks, labelKindOf, readLabels } from './label-blocks.js';
import { questionBlocks, readQuestion } from './question-blocks.js';
import { firstInvalidRow } from '../../rows/check-rows.js';

/** A relation, or one stripe of it. */
export interface RelationParts {
  readonly data: RelationData;
  readonly labels: Labels;
}

/** Version 3 added only the question of a pattern, so other relations still open in older releases. */
const PATTERN_VERSION = 3;

function* openingBlocks({ data, labels }: RelationParts): Generator<Payload> {
  const { nodeCount, rows, layout } = data;
  yield Uint32Array.of(nodeCount, rows.starts.length - 1, labelKindOf(labels), layout ? 1 : 0);
  yield* questionBlocks(data.question);
  yield* labelBlocks(labels);
  if (layout) yield* [layout.nodeAt, layout.rowOf];
}

/** The file for one or more stripes that answer the same question, in any order. */
export async function* encodeRelation(
  stripes: Iterable<RelationParts> | AsyncIterable<RelationParts>,
): AsyncGenerator<Uint8Array> {
  const coming = (async function* () {
    yield* stripes;
  })();
  let next = await coming.next();
  async function* blocks(): AsyncGenerator<Payload> {
    if (!next.done) yield* openingBlocks(next.value);
    for (; !next.done; next = await coming.next()) {
      const { rows, stripe } = next.value.data;
      yield* [Uint32Array.of(stripe.first, stripe.width), rows.starts, rows.pool.subarray(0, usedCells(rows))];
    }
    yield new Uint8Array(0);
  }
  const version = next.value?.data.question?.kind === 'pattern' ? PATTERN_VERSION : undefined;
  try {
    yield* encodeBlocks('Relation', blocks(), version);
  } finally {
    await coming.return();
  }
}

async function readLayout(reader: BlockReader, nodeCount: number, rowCount: number): Promise<Layout> {
  const nodeAt = await reader.block(Uint32Array, nodeCount);
  const rowOf = await reader.block(Uint32Array, nodeCount);
  const columnOf = allocate(Uint32Array, nodeCount, 'The saved result').fill(nodeCount);
  for (let column = 0, row = 0; column < nodeCount; column++) {
    const node = nodeAt[column];
    if (columnOf[node] !== nodeCount || rowOf[node] < row || rowOf[node] >= rowCount) {
      throw reader.invalid(`column ${column} has no proper node`);
    }
    columnOf[node] = column;
    row = rowOf[node];
  }
  return { rowOf, columnOf, nodeAt };
}

function checkStripesMeet(reader: BlockReader, stripes: readonly Stripe[]): void {
  const sorted = stripes.toSorted((a, b) => a.first - b.first);
  const meets = ({ first, width }: Stripe, i: number): boolean =>
    width > 0 && width % 32 === 0 && first + width === sorted[i + 1].first;
  if (sorted.length === 0 || !sorted.slice(0, -1).every(meets)) throw reader.invalid('its stripes do not fit together');
}

/** The stripes of a saved relation, one at a time. The file is known to be whole only when they have all come. */
export async function* decodeRelation(reader: BlockReader): AsyncGenerator<RelationParts> {
  if (reader.kind !== 'Relation') throw reader.wrongKind('Relation');
  const [nodeCount, rowCount, labelKind, hasLayout] = await reader.block(Uint32Array, 4);
  if (nodeCount > MAX_NODES || hasLayout > 1 || (hasLayout ? rowCount > nodeCount : rowCount !== nodeCount)) {
    throw reader.invalid('its sizes disagree');
  }
  const question = reader.version >= 2 ? await readQuestion(reader) : undefined;
  const labels = await readLabels(reader, labelKind, nodeCount);
  const layout = hasLayout ? await readLayout(reader, nodeCount, rowCount) : undefined;
  const stripes: Stripe[] = [];
  for (;;) {
    const bounds = await reader.block(Uint32Array, 2, 0);
    if (bounds.length === 0) break;
    const [first, width] = bounds;
    if (first + width > nodeCount) throw reader.invalid('a stripe lies outside the nodes');
    const starts = await reader.offsets(rowCount);
    const rows = { starts, pool: await reader.block(Int32Array, starts[rowCount]) };
    const invalidRow = firstInvalidRow(rows, width);
    if (invalidRow >= 0) throw reader.invalid(`row ${invalidRow} is malformed`);
    stripes.push({ first, width });
    yield { data: { question, nodeCount, rows, layout, stripe: { first, width } }, labels };
  }
  checkStripesMeet(reader, stripes);
  reader.expectEnd();
}
