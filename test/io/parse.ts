import { Graph } from '../../lib/graph/graph.js';
import { Labels } from '../../lib/graph/labels/labels.js';
import { openReader } from '../../lib/io/graph/formats.js';
import { checkParseOptions } from '../../lib/io/graph/options.js';
import { GraphParser } from '../../lib/io/graph/parser.js';

/** The parser gathers a long head before a reader sees any of it. This cuts the text up again, for the reader's sake. */
function inPieces(reader, pieceBytes) {
  const read = reader.read.bind(reader);
  reader.read = (bytes, last) => {
    let taken = 0;
    for (let end = 0; end < bytes.length;) {
      end += pieceBytes;
      taken += read(bytes.subarray(taken, end), last && end >= bytes.length);
    }
    return taken;
  };
  return reader;
}

/** Parses a file's content in chunks of one size. Gives its labels in order, and its edges as sorted "a>b". */
export async function parse(content, options = {}, chunkBytes = Infinity) {
  const { nodes, edges } = await parseWithNotes(content, options, chunkBytes);
  return { nodes, edges };
}

/** As `parse`, and also gives the sorted triples as "a kind b", and the notes, one to a line. */
export async function parseWithNotes(content, options = {}, chunkBytes = Infinity) {
  const bytes = Buffer.from(content);
  const inChunks = async (setting) => inPieces(await openReader(setting), chunkBytes);
  const parser = new GraphParser('f', checkParseOptions(options), undefined, inChunks);
  for (let at = 0; at < bytes.length; at += chunkBytes) await parser.push(bytes.subarray(at, at + chunkBytes));
  const parsed = await parser.end();
  const labels = Labels.fromData(parsed.labels);
  const nodes = Array.from({ length: labels.count }, (_, index) => labels.at(index));
  if (nodes.some((label, index) => labels.find(label) !== index)) throw new Error('A label cannot be found');
  const graph = Graph.fromParts(parsed.adjacency, labels);
  const edges = Array.from(graph.edges(), (edge) => edge.join('>')).sort();
  const triples = Array.from(graph.triples(), (triple) => triple.join(' ')).sort();
  return { nodes, edges, triples, notes: parsed.notes.join('\n'), isRoutine: parsed.isRoutine };
}

/** The error that parsing throws. */
export async function parseError(content, options = {}) {
  let result;
  try {
    result = await parse(content, options);
  } catch (error) {
    return error;
  }
  throw new Error(`Expected an error, but read ${JSON.stringify(result)}`);
}
