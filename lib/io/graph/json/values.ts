// JSON's values, and how they name nodes.

/** A number that JavaScript would spell in another way, such as `1.10` or an id of 64 bits, or Python's `NaN`. */
export class Spelt {
  constructor(private readonly text: string) {}

  toString(): string {
    return this.text;
  }
}

export type JsonScalar = string | number | boolean | Spelt;
export type JsonObject = Map<string, JsonValue>;
export type JsonList = JsonValue[] | JsonObject;
export type JsonValue = JsonScalar | null | JsonList;

/** The keys under which libraries put a node's id: most, graphology, and graphlib. */
const ID_KEYS = ['id', 'key', 'v'];
const NAME_KEYS = ['name', 'label'];
export const LABEL_KEYS = [...ID_KEYS, ...NAME_KEYS];

/** The value of a word that stands without quotes, if it has one. */
export function scalarOf(word: string): JsonScalar | null | undefined {
  if (word === 'true' || word === 'false' || word === 'null') return word === 'null' ? null : word === 'true';
  if (!/^(-?((0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?|Infinity)|NaN)$/.test(word)) return undefined;
  return /^(0|[1-9]\d{0,14})$/.test(word) ? Number(word) : new Spelt(word);
}

export const isScalar = (value: JsonValue | undefined): value is JsonScalar =>
  value !== undefined && (typeof value !== 'object' || value instanceof Spelt);
export const isObject = (value: JsonValue | undefined): value is JsonObject => value instanceof Map;
/** The items of what should be an array. */
export const itemsOf = (value: JsonValue | undefined): JsonValue[] => (Array.isArray(value) ? value : []);

/** Cytoscape wraps the fields of each element in `data`. */
export function unwrap(element: JsonObject): JsonObject {
  const data = element.get('data');
  const isWrapped =
    isObject(data) && !element.has('id') && !element.has('source') && (data.has('id') || data.has('source'));
  return isWrapped ? data : element;
}

function spell(value: JsonValue): string {
  if (isObject(value)) return `{${[...value].map(([key, item]) => `${spell(key)}:${spell(item)}`).join()}}`;
  return Array.isArray(value)
    ? `[${value.map(spell).join()}]`
    : typeof value === 'string'
      ? JSON.stringify(value)
      : String(value);
}

function firstOf(node: JsonObject, keys: readonly string[]): string | undefined {
  for (const key of keys) {
    const value = node.get(key) ?? null;
    if (value !== null) return typeof value === 'string' ? value : spell(value);
  }
  return undefined;
}

export const idOf = (node: JsonObject): string | undefined => firstOf(node, ID_KEYS);

/** Some libraries keep a node's or a link's own fields one level down. */
export function fieldOf(item: JsonObject, key: string): JsonValue | undefined {
  const inner = item.get('attributes') ?? item.get('data') ?? item.get('value');
  return item.get(key) ?? (isObject(inner) ? inner.get(key) : undefined);
}

export const nameOf = (node: JsonObject): string | undefined =>
  NAME_KEYS.map((key) => fieldOf(node, key))
    .find(isScalar)
    ?.toString();

/** The label of the node that a value stands for: an id, a whole node, or one of NetworkX's tuples. */
export function labelOf(value: JsonValue | undefined): string | undefined {
  if (typeof value === 'string' || value === null || value === undefined) return value ?? undefined;
  if (!isObject(value)) return spell(value);
  return idOf(value) ?? (NAME_KEYS.some((key) => value.has(key)) ? undefined : idOf(unwrap(value))) ?? nameOf(value);
}
