// The `names` option: labels nodes by what the file calls them, and not by its ids.
import { LabelBuilder } from '../../graph/labels/label-builder.js';
import type { Labels } from '../../graph/labels/labels.js';
import { describe } from '../../support/text.js';
import { fileError } from '../../support/file-error.js';
import { NumberList } from './number-list.js';

export class NodeNames {
  private readonly texts = new LabelBuilder();
  /** For each node, the number of its text plus 1, or 0 if it has none. */
  private textOfNode = new NumberList();

  constructor(private readonly file: string) {}

  /** Returns whether the node had another name before. */
  set(node: number, name: string | undefined): boolean {
    if (!name?.trim()) return false;
    const [before, text] = [this.textOfNode.at(node), this.texts.add(name) + 1];
    this.textOfNode.set(node, text);
    return before !== 0 && before !== text;
  }

  /** Follows the nodes to new indices. -1 is for one that has gone. */
  move(nodeCount: number, indexOf: (node: number) => number): void {
    const old = this.textOfNode;
    this.textOfNode = new NumberList();
    for (let node = 0; node < nodeCount; node++)
      if (old.at(node) && indexOf(node) >= 0) this.textOfNode.set(indexOf(node), old.at(node));
  }

  /**
   * The new labels. A node with no name keeps its id. A name of several lines, as cmake gives a target with aliases,
   * is its first line, unless another node has that too. Then it is all of them, with spaces between.
   */
  relabel(ids: Labels): Labels {
    if (this.texts.count === 0 && ids.count > 0)
      throw fileError(this.file, undefined, 'the names option is given, but no node has a name');
    const texts = this.texts.finish();
    const linesOf = (node: number): string[] =>
      this.textOfNode.at(node)
        ? String(texts.at(this.textOfNode.at(node) - 1))
            .trim()
            .split(/\s*[\r\n]\s*/)
        : [String(ids.at(node))];
    const [firstLines, uses, labels] = [new LabelBuilder(), new NumberList(), new LabelBuilder()];
    for (let node = 0; node < ids.count; node++) {
      const first = firstLines.add(linesOf(node)[0]);
      uses.set(first, uses.at(first) + 1);
    }
    for (let node = 0; node < ids.count; node++) {
      const lines = linesOf(node);
      const name = uses.at(firstLines.add(lines[0])) > 1 ? lines.join(' ') : lines[0];
      const other = labels.add(name);
      if (other === node) continue;
      const cause = `the nodes ${describe(ids.at(other))} and ${describe(ids.at(node))} share the name ${describe(name)}`;
      throw fileError(
        this.file,
        undefined,
        `${cause}; rename one, or leave out the names option`,
        'BITWALK_AMBIGUOUS_FILE',
      );
    }
    return labels.finish();
  }
}
