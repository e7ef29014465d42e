// npm's lockfiles of versions 2 and 3. A node is one installed copy of a package, and an edge leads to the copy that
// Node would load for it.
import { checkHeapRoom, checkRoomToKeep, mapBytes } from '../../../graph/labels/heap-room.js';
import { checkMemory } from '../../../support/memory.js';
import { describe } from '../../../support/text.js';
import { bad } from '../../text/fault.js';
import type { GraphSink } from '../sink.js';
import { isObject, type JsonValue, labelOf } from './values.js';

const NEEDS = ['dependencies', 'devDependencies', 'optionalDependencies', 'peerDependencies'];
/** Looking for a package goes up its path, in time that grows with the square of the length. */
const LONGEST_PATH = 2048;
const [ENTRY_BYTES, TEXT_BYTES] = [300, 40];
const WHAT = 'Holding the lockfile';

interface Entry {
  name: string | undefined;
  /** Where a link leads. */
  target: string | undefined;
  needs: string[];
}

export class Lockfile {
  private readonly entries = new Map<string, Entry>();
  private heldBytes = 0;

  /** Takes an entry of `packages`. */
  add(path: string, entry: JsonValue): void {
    if (!isObject(entry)) return;
    if (path.length > LONGEST_PATH) throw bad(`the path ${describe(path)} is longer than ${LONGEST_PATH} characters`);
    const needs = NEEDS.map((key) => entry.get(key)).flatMap((list) => (isObject(list) ? [...list.keys()] : []));
    const name = labelOf(entry.get('name'));
    const target = entry.get('link') === true ? (labelOf(entry.get('resolved')) ?? '') : undefined;
    const bytes = ENTRY_BYTES + TEXT_BYTES * needs.length + 2 * [path, name, target, ...needs].join().length;
    checkMemory((this.heldBytes += bytes), WHAT);
    const { size } = this.entries;
    // The Map doubles whenever its size passes a power of two.
    checkRoomToKeep(bytes + ((size & (size - 1)) === 0 ? mapBytes(size + 1) : 0), WHAT);
    this.entries.set(path, { name, target, needs });
  }

  pour(sink: GraphSink, projectName: string | undefined): void {
    checkHeapRoom(ENTRY_BYTES * this.entries.size, WHAT);
    const installed = [...this.entries].filter(([, { target }]) => target === undefined);
    // An entry has a name only if that is not the name of its folder.
    const names = installed.map(
      ([path, { name }]) => name ?? (path ? /(@[^/]+\/)?[^/]*$/.exec(path)?.[0] : projectName) ?? '.',
    );
    const copies = new Map<string, number>();
    for (const name of names) copies.set(name, (copies.get(name) ?? 0) + 1);
    const nodes = new Map<string | undefined, number>();
    for (const [i, [path]] of installed.entries()) {
      const node = sink.node(copies.get(names[i]) === 1 || !path ? names[i] : copies.has(path) ? `./${path}` : path);
      sink.names?.name(node, names[i]);
      nodes.set(path, node);
    }
    for (const [path, { needs }] of installed) {
      sink.spend(needs.length * path.split('/').length);
      for (const need of needs) {
        const found = nodes.get(this.resolve(path, need));
        if (found !== undefined) sink.edge(nodes.get(path) as number, found, false);
      }
    }
    sink.noteFormat('Read as an npm lockfile: from each installed package to those that it loads.');
  }

  /** The path of the copy that a package finds, in the nearest `node_modules` on the way up from its own folder. */
  private resolve(from: string, name: string): string | undefined {
    for (let folder = from; ; folder = folder.slice(0, Math.max(0, folder.lastIndexOf('/')))) {
      const path = `${folder}${folder && '/'}node_modules/${name}`;
      const entry = this.entries.get(path);
      if (entry) return entry.target ?? path;
      // What lies outside the project does not see the project's packages.
      if (folder === '' || /(^|\/)\.\.$/.test(folder)) return undefined;
    }
  }
}
