// From labels to indices and back, for fixed and changing graphs alike: through the caches, and else in the table.
import { checkRoomForList, isSureToFit, listBytes, mostLabelBytes } from './heap-room.js';
import { IdCache, TextCache } from './label-cache.js';
import { LONGEST_BATCHED_TEXT, type StoredLabels, TEXTS_A_BATCH } from './label-table.js';
import { idOfText, type Label } from './label.js';

/** Growing a Map stalls the thread, so text is remembered only for tables of up to about 180,000 labels. */
const MOST_SLOTS_WITH_TEXTS = 2 ** 18;
/** An id, doubled and plus 2, must fit in a word. */
const LARGEST_ID = 2 ** 30 - 2;
const NO_ID = 0;

/** It is emptied after each use, since a text may be a slice that keeps a whole request alive. */
const batch = new Array<string>(TEXTS_A_BATCH).fill('');
const batchPlaces = new Int32Array(TEXTS_A_BATCH);
const batchFound = new Int32Array(TEXTS_A_BATCH);

/** The key of a whole number or its digits in the `IdCache`. It tells the number 7 from the text "7". */
function idKeyOf(label: Label): number {
  if (typeof label === 'string') {
    const id = idOfText(label);
    return id >= 0 && id <= LARGEST_ID ? 2 * id + 1 : NO_ID;
  }
  return typeof label === 'number' && label >>> 0 === label && label <= LARGEST_ID ? 2 * label + 2 : NO_ID;
}

function isShortText(label: unknown): label is string {
  return typeof label === 'string' && label.length <= LONGEST_BATCHED_TEXT;
}

/** A changing graph makes a new one whenever its table has grown. */
export class LabelFinder {
  private readonly ids = new IdCache();
  private readonly texts: TextCache | undefined;
  /** Whether text is tried as an id first. The first text that is found decides, and either way every label is found. */
  private hasIds: boolean | undefined = undefined;

  /** Every index that it will meet is below `indexLimit`. */
  constructor(
    private readonly stored: StoredLabels,
    private readonly indexLimit: number,
  ) {
    this.texts = Math.max(stored.slots.length, indexLimit) <= MOST_SLOTS_WITH_TEXTS ? new TextCache() : undefined;
  }

  /** The index of a label, or -1. A number that is not itself a label stands for its decimal text. */
  find(label: Label): number {
    if (this.hasIds === false && typeof label === 'string') return this.findText(label);
    const key = idKeyOf(label);
    const index = key === NO_ID ? -1 : this.ids.get(key);
    return index >= 0 ? index : this.findOther(label, key);
  }

  /** `find` for two labels, into the first two places of `out`. */
  findBoth(a: Label, b: Label, out: Int32Array): void {
    if (this.isBatched() && isShortText(a) && isShortText(b)) {
      batch[0] = a;
      batch[1] = b;
      this.stored.lookUpMany(batch, 2, out);
      batch[0] = batch[1] = '';
    } else {
      out[0] = this.find(a);
      out[1] = this.find(b);
    }
  }

  /** `find` for each label. */
  findAll(labels: readonly Label[]): number[] {
    const indices = new Array<number>(labels.length);
    for (let next = 0; next < indices.length;) {
      let count = 0;
      for (; next < indices.length && count < TEXTS_A_BATCH; next++) {
        const label = labels[next];
        if (this.isBatched() && isShortText(label)) {
          batch[count] = label;
          batchPlaces[count++] = next;
        } else indices[next] = this.find(label);
      }
      if (count > 0) this.stored.lookUpMany(batch, count, batchFound);
      for (let i = 0; i < count; i++) {
        indices[batchPlaces[i]] = batchFound[i];
        batch[i] = '';
      }
    }
    return indices;
  }

  at(index: number): Label {
    return this.texts?.listed?.[index] ?? this.learnIndex(index);
  }

  labelsBetween(nodes: Uint32Array, start: number, end: number): Label[] {
    const labels = new Array<Label>(end - start);
    for (let i = start; i < end; i++) labels[i - start] = this.at(nodes[i]);
    return labels;
  }

  /** Refuses labels that would not fit on the heap beside `otherBytes`. It reads their bytes only if it is close. */
  checkRoomFor(nodes: Uint32Array, otherBytes: number): void {
    const { stored } = this;
    let bytes = 0;
    for (let i = 0; i < nodes.length; i++) bytes += stored.lengthAt(nodes[i]);
    bytes = mostLabelBytes(nodes.length, bytes);
    if (!isSureToFit(listBytes(nodes.length) + bytes + otherBytes)) {
      bytes = nodes.reduce((sum, node) => sum + stored.heapBytesAt(node), 0);
    }
    checkRoomForList(nodes.length, bytes + otherBytes);
  }

  /** Must be called when a node stops or starts being found by its label. */
  forget(index: number): void {
    const indexOfText = this.texts?.indexOfText;
    if ((this.ids.bytes === 0 && !indexOfText) || this.stored.lengthAt(index) > 3 * LONGEST_BATCHED_TEXT) return;
    const text = String(this.stored.at(index));
    indexOfText?.delete(text);
    this.ids.forget(idKeyOf(text));
    this.ids.forget(idKeyOf(Number(text)));
  }

  /** Must be called before an index is given to another label. */
  forgetIndex(index: number): void {
    this.texts?.forgetIndex(index);
  }

  private isBatched(): boolean {
    return this.texts === undefined && this.hasIds === false;
  }

  private findText(text: string): number {
    return this.texts?.indexOfText?.get(text) ?? this.learnText(text);
  }

  private findOther(label: Label, key: number): number {
    const isText = typeof label === 'string';
    if (!isText && typeof label !== 'number') return -1;
    let index = isText && key === NO_ID ? this.findText(label) : this.stored.lookUp(label);
    if (index < 0 && !isText) index = this.stored.lookUp(String(label));
    if (index >= 0 && isText) this.hasIds ??= key !== NO_ID;
    if (index >= 0 && key !== NO_ID) this.ids.learn(key, index, this.stored.slots.length);
    return index;
  }

  /** Only known labels are kept, so questions about unknown ones cannot fill the cache. */
  private learnText(text: string): number {
    const index = this.stored.lookUp(text);
    // V8 hashes digits without a secret, and very long text by its length alone, so those could be made to collide.
    if (index >= 0 && this.texts && isShortText(text) && idOfText(text) < 0) this.texts.learnText(text, index);
    return index;
  }

  private learnIndex(index: number): Label {
    const label = this.stored.at(index);
    if (this.texts && this.stored.lengthAt(index) <= LONGEST_BATCHED_TEXT) {
      this.texts.learnIndex(index, label, this.indexLimit);
    }
    return label;
  }
}
