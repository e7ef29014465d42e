// Where a table gives each id a type, as `user_type,user_id` does, one id of two types is two nodes under one label.
import { LabelBuilder } from '../../../graph/labels/label-builder.js';
import { describe } from '../../../support/text.js';
import { fileError } from '../../../support/file-error.js';
import { NumberList } from '../number-list.js';
import type { ReaderSetting } from '../reader.js';

export const NO_TYPE = -1;

export class NodeTypes {
  /** Numbers the types. */
  readonly names = new LabelBuilder();
  /** For each node, its type plus 1, or 0. */
  private readonly ofNode = new NumberList();

  constructor(private readonly setting: ReaderSetting) {}

  /** Refuses a node that has had another type. */
  set(node: number, type: number): void {
    const before = this.ofNode.at(node) - 1;
    if (type === NO_TYPE || type === before) return;
    if (before === NO_TYPE) return this.ofNode.set(node, type + 1);
    const { head, sink } = this.setting;
    const names = this.names.finish();
    const [id, one, other] = [sink.labels.at(node), names.at(before), names.at(type)].map(describe);
    const cause = `the id ${id} has the types ${one} and ${other}, which are two nodes; join type and id in one column`;
    throw fileError(head.file, undefined, cause, 'BITWALK_AMBIGUOUS_FILE');
  }
}
