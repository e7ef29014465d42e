// Looks through a JSON document that is no graph for the parts that are, to advise on the options.
import { describe } from '../../../support/text.js';
import { namedPairs, referenceOf } from '../table/column-names.js';
import { isObject, isScalar, itemsOf, type JsonObject, type JsonValue, LABEL_KEYS } from './values.js';

export const LINK_KEYS = ['links', 'edges'];
/** The keys by which a lockfile or a bill of materials says what it is. */
export const FORMAT_KEYS = ['lockfileVersion', 'bomFormat', 'spdxVersion'];
const [DEEPEST, MOST_KEYS, MOST_RECORDS] = [4, 40, 100];

/** Whether a value declares a format, or is nodes with links, a map of lists that name its keys, or records with ends that are known. */
function isGraph(value: JsonValue): boolean {
  if (isObject(value)) {
    if (FORMAT_KEYS.some((key) => value.has(key))) return true;
    if (LINK_KEYS.some((key) => itemsOf(value.get(key)).some((link) => !isScalar(link)))) return true;
    const lists = [...value.values()];
    return lists.every(Array.isArray) && lists.flat().some((item) => typeof item === 'string' && value.has(item));
  }
  const refers = ([key, cell]: [string, JsonValue]): boolean =>
    referenceOf(key) !== undefined && [cell].flat().some(isScalar);
  const hasEnds = (record: JsonObject): boolean =>
    namedPairs([...record.keys()]).length > 0 || [...record].some(refers);
  return itemsOf(value).slice(0, MOST_RECORDS).filter(isObject).some(hasEnds);
}

/** The paths of those parts. */
function findParts(value: JsonValue, path: string[] = []): string[] {
  if (value === null || isScalar(value) || path.length > DEEPEST) return [];
  if (path.length > 0 && isGraph(value)) return [path.join('.')];
  const inner = [...value.entries()].slice(0, isObject(value) ? MOST_KEYS : 1);
  return inner.flatMap(([key, item]) => findParts(item, [...path, String(key)]));
}

/** The key of a tree's labels, and that of its branches: a list of records that have both keys again. */
function treeKeys(root: JsonObject): [string, string] | undefined {
  const label = LABEL_KEYS.find((key) => root.has(key)) ?? '';
  const repeats = (key: string): boolean =>
    itemsOf(root.get(key)).some((item) => isObject(item) && item.has(label) && item.has(key));
  const branches = [...root.keys()].find(repeats);
  return branches === undefined ? undefined : [label, branches];
}

/** How to read a document, which was found `at` some path. */
export function adviceOn(document: JsonValue, at: string | undefined): string {
  const spell = (word: string): string => describe(word).replace(/^"([\w.-]+)"$/, '$1');
  const tree = isObject(document) && treeKeys(document)?.map(spell);
  if (tree) return `If it is the root of a tree, give the from and to options: --from ${tree[0]} --to ${tree[1]}`;
  const paths = findParts(document).map((path) => `--at ${spell(at ? `${at}.${path}` : path)}`);
  if (paths.length === 0) return 'If a part of it is one of those, give its path with the at option';
  return `Say where the graph is with the at option: ${paths.slice(0, 4).join(', or ')}`;
}
