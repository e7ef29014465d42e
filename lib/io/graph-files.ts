// The public functions on files of graphs. They check their arguments, and then load the code that does the work.
import { parsingCode, sourceCode } from '#platform/io/file-code';
import { Graph } from '../graph/graph.js';
import { Labels } from '../graph/labels/labels.js';
import { Relation } from '../graph/pairs/relation.js';
import { checkJobOptions, JOB_OPTIONS, type JobOptions } from '../jobs/job.js';
import { checkOptions, wrongType } from '../support/checks.js';
import { explainAllocationFailure } from '../support/memory.js';
import { checkSource, holdSource } from './given-source.js';
import { checkParseOptions, type GraphSource, PARSE_OPTIONS, type ReadGraphOptions } from './graph/options.js';
import { loadFrom, saveTo } from './paths.js';

/**
 * Reads an edge list, a table such as CSV, triples, lists of neighbours, DOT, JSON (also npm lockfiles, CycloneDX and
 * SPDX), GraphML, GEXF, TGF, Matrix Market or DIMACS, gzipped or not, without blocking the event loop. Labels are the strings as written. A bad file rejects with
 * `BITWALK_BAD_FILE`, and one that could be read in two ways with `BITWALK_AMBIGUOUS_FILE` and the option that settles
 * it; both errors have the fields `file` and, mostly, `line`. A `Uint8Array` is copied before the call returns.
 * A stream is closed when the reading ends, whether it succeeds or not.
 */
export async function readGraph(source: GraphSource, options?: ReadGraphOptions): Promise<Graph<string>> {
  checkSource(source);
  const given = checkOptions(options, [...PARSE_OPTIONS, ...JOB_OPTIONS, 'onNote']);
  const { onNote } = given;
  if (onNote !== undefined && typeof onNote !== 'function') throw wrongType('onNote', 'a function', onNote);
  const parseOptions = checkParseOptions(given);
  const job = checkJobOptions({ signal: given.signal, onProgress: given.onProgress });
  try {
    const held = holdSource(source);
    const [{ openSource }, { parseSource }] = await Promise.all([sourceCode(), parsingCode()]);
    const { adjacency, labels, notes } = await parseSource(await openSource(held), parseOptions, job);
    for (const note of notes) onNote?.(note);
    return Graph.fromParts<string>(adjacency, Labels.fromData(labels));
  } catch (error) {
    throw explainAllocationFailure(error);
  }
}

/** Saves a relation with its labels as a `.bwk` file. An old file stays whole until the new one is. */
export async function saveRelation(relation: Relation, path: string | URL, options?: JobOptions): Promise<void> {
  if (!(relation instanceof Relation)) throw wrongType('relation', 'a Relation', relation);
  await saveTo(path, options, relation.byteLength, (code) => code.encodeRelation([relation]));
}

/** Loads what {@link saveRelation} or the command saved. A cut, damaged or newer file is refused with the cause. */
export async function loadRelation(path: string | URL, options?: JobOptions): Promise<Relation> {
  const { data, labels } = await loadFrom(path, options, (code) => code.loadRelationJob);
  return Relation.fromParts(data, Labels.fromData(labels));
}
