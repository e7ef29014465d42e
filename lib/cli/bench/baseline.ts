// Reads a saved run, and refuses one that is damaged. It takes only what the comparison needs, which has no times.
import { blocksOf } from '../../io/source.js';
import { Utf8Transcoder } from '../../io/text/decode.js';
import { Fault } from '../../io/text/fault.js';
import { type Isa, ISAS } from '../../kernels/backend.js';
import { fileError } from '../../support/file-error.js';
import { describe } from '../../support/text.js';
import { nameOf, openArgument } from '../graph/input.js';
import { FORMAT, FORMAT_VERSION, type GraphFacts, type Row, type Setting } from './run.js';

export interface Baseline extends Omit<Setting, 'graph'> {
  graph: Pick<GraphFacts, 'name' | 'digest'>;
  rows: Pick<Row, 'work' | 'onGraph' | 'gains'>[];
}

/** A run takes some 20 kB. */
const MOST_BYTES = 1 << 20;

const refusal = (file: string, cause: string): Error =>
  fileError(file, undefined, `${cause}; make a baseline with bitwalk bench --suite --save`);

/** A member of what may be any JSON value. */
const memberOf = (value: unknown, name: string): unknown => (value as Record<string, unknown> | null)?.[name];

/** The place of the first thing that a saved run would not have. */
function faultIn(run: unknown): string | undefined {
  const [graph, isas, rows] = ['graph', 'isas', 'rows'].map((name) => memberOf(run, name));
  const lacking = (value: unknown, names: string[]): string | undefined =>
    names.find((name) => typeof memberOf(value, name) !== 'string');
  const text = lacking(run, ['bitwalk', 'node', 'platform', 'cpu']);
  if (text) return text;
  if (lacking(graph, ['name', 'digest'])) return 'graph';
  if (!Array.isArray(isas) || isas.length < 2 || isas.at(-1) !== 'typescript') return 'isas';
  if (ISAS.filter((isa) => isas.includes(isa)).join() !== isas.join()) return 'isas';
  if (!Array.isArray(rows) || rows.length === 0) return 'rows';
  const names = new Set<unknown>();
  for (const [at, row] of rows.entries()) {
    const [work, onGraph, gains] = ['work', 'onGraph', 'gains'].map((name) => memberOf(row, name));
    if (typeof work !== 'string' || names.has(work)) return `rows[${at}].work`;
    names.add(work);
    if (typeof onGraph !== 'boolean') return `rows[${at}].onGraph`;
    const isGain = (gain: unknown): boolean => typeof gain === 'number' && gain > 0 && gain < Infinity;
    const isa = (isas as Isa[]).find((name) => !isGain(memberOf(gains, name)));
    if (isa) return `rows[${at}].gains.${isa}`;
  }
  return undefined;
}

export function parseBaseline(bytes: Uint8Array, file: string): Baseline {
  let run: unknown;
  try {
    const text = new Utf8Transcoder().convert(bytes, true).toString();
    if (text.trim() === '') throw refusal(file, 'the baseline is empty');
    run = JSON.parse(text);
  } catch (error) {
    if (error instanceof Fault) throw refusal(file, 'the baseline is not UTF-8, nor UTF-16 with a byte-order mark');
    throw error instanceof SyntaxError ? refusal(file, 'the baseline is not JSON, or is cut short or damaged') : error;
  }
  if (memberOf(run, 'format') !== FORMAT) throw refusal(file, 'this JSON is not a baseline of bitwalk');
  const version = memberOf(run, 'formatVersion');
  if (Number.isInteger(version) && (version as number) > FORMAT_VERSION) {
    throw refusal(file, `the baseline has format ${describe(version)}, which only a later bitwalk reads`);
  }
  const fault = version === FORMAT_VERSION ? faultIn(run) : 'formatVersion';
  if (fault) throw refusal(file, `the baseline is damaged at ${fault}`);
  return run as Baseline;
}

export async function readBaseline(file: string): Promise<Baseline> {
  let bytes = Buffer.alloc(0);
  for await (const block of blocksOf(await openArgument(file))) {
    bytes = Buffer.concat([bytes, block]);
    if (bytes.length > MOST_BYTES) throw refusal(nameOf(file), 'it is too large to be a baseline');
  }
  return parseBaseline(bytes, nameOf(file));
}
