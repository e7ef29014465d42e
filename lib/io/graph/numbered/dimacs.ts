// The formats of the DIMACS challenges: a problem line, then arcs (`a`), which are directed, or edges (`e`).
import { DeclaredSizeReader } from './declared-size.js';

const LOWER_CASE = 0x20;
const [ARC, COMMENT, EDGE, PROBLEM] = Buffer.from('acep');
/** Lines about a node or the geometry, which add no edge. */
const DESCRIPTORS = 'ndvx';

export class DimacsReader extends DeclaredSizeReader {
  protected readonly sizeLine = 'its problem line, such as "p sp 100 250"';
  protected readonly formatName = 'DIMACS';
  private descriptors = 0;
  private hasArcs = false;

  protected readRecords(): void {
    const { records } = this;
    while (records.next()) {
      const letter = records.bytes[records.starts[0]] | LOWER_CASE;
      if (letter === COMMENT || records.marking !== 'none') continue;
      const kind = records.ends[0] - records.starts[0] === 1 ? letter : 0;
      if (this.nodeCount < 0) this.readProblem(kind);
      else if (kind === ARC || kind === EDGE) this.readEdge(kind);
      else if (!DESCRIPTORS.includes(String.fromCharCode(kind))) throw this.unexpected('an "a" line or an "e" line');
      else if (++this.descriptors <= DESCRIPTORS.length * this.nodeCount) this.entries++;
    }
  }

  /** Many published colouring problems count each edge from both of its ends. */
  protected override excusesCount(declared: number, found: number): boolean {
    if (this.hasArcs || declared !== 2 * found) return false;
    this.sink.note(
      `The header declares ${declared} edges and the file holds ${found}, so it counts each from both ends.`,
    );
    return true;
  }

  private readProblem(kind: number): void {
    const { records } = this;
    const [nodes, entries] =
      kind === PROBLEM && records.filled === 4 ? [records.wholeNumber(2), records.wholeNumber(3)] : [-1, -1];
    if (nodes < 0 || entries < 0) throw this.unexpected('a DIMACS problem line such as "p sp 100 250"');
    this.declare(nodes, entries);
  }

  private readEdge(kind: number): void {
    if (this.records.filled < 3) throw this.unexpected('two node numbers');
    this.countEntry();
    this.hasArcs ||= kind === ARC;
    this.hasUndirectedEdges ||= kind === EDGE;
    this.sink.edge(this.nodeAt(1), this.nodeAt(2), kind === EDGE);
  }
}
