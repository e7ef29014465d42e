// Turns what was typed into a node, or into an error that suggests what may have been meant.
import type { Label } from '../../graph/labels/label.js';
import type { Labels } from '../../graph/labels/labels.js';
import { failure } from '../../support/errors.js';
import { nearTexts, suggestion } from '../../support/near-texts.js';
import { describe } from '../../support/text.js';

function hint(labels: Labels, name: string): string {
  if (labels.data.kind !== 'table' && labels.count > 0) {
    return ` The nodes are numbered from ${labels.at(0)} to ${labels.at(labels.count - 1)}.`;
  }
  return suggestion(nearTexts(name, labels.count, (index) => String(labels.at(index))));
}

/** The index of the label that was typed, or -1. In a saved result it may be a number. */
export function findTyped(labels: Labels, name: string): number {
  const index = labels.find(name);
  return index < 0 && String(Number(name)) === name ? labels.find(Number(name)) : index;
}

export function typedLabel(labels: Labels, name: string): Label {
  const index = findTyped(labels, name);
  if (index >= 0) return labels.at(index);
  throw failure('BITWALK_UNKNOWN_NODE', `Unknown node ${describe(name)}.${hint(labels, name)}`);
}

export function typedLabels(labels: Labels, names: readonly string[], ignoreUnknown = false): Label[] {
  const known = ignoreUnknown ? names.filter((name) => findTyped(labels, name) >= 0) : names;
  return known.map((name) => typedLabel(labels, name));
}
