// Bills of materials: CycloneDX, and SPDX 2. Edges lead to what is needed or contained.
import { AS_THE_GRAPH, type NodeLinks } from './node-links.js';
import { isObject, itemsOf, type JsonValue, labelOf, nameOf } from './values.js';

const DOCUMENT = 'SPDXRef-DOCUMENT';
/** SPDX's relationships that point from what is needed, and have a name for the other way. */
const TURNED = new Map(
  Object.entries({
    DEPENDENCY_OF: 'DEPENDS_ON',
    CONTAINED_BY: 'CONTAINS',
    DESCRIBED_BY: 'DESCRIBES',
    PREREQUISITE_FOR: 'HAS_PREREQUISITE',
    GENERATES: 'GENERATED_FROM',
    ANCESTOR_OF: 'DESCENDANT_OF',
  }),
);
/** The others that point so. Turned round, `DEV_DEPENDENCY_OF` is `HAS_DEV_DEPENDENCY`. */
const PART_OF = /^(?!DESCENDANT|VARIANT|COPY)(\w+)_(?:OF|FOR)$|^(PATCH_APPLIED|FILE_ADDED|FILE_DELETED)$/;

function addComponent(bill: NodeLinks, component: JsonValue | undefined, container?: string): void {
  if (!isObject(component)) return;
  const id = labelOf(component.get('bom-ref'));
  // The scope of an npm package is its group, and a part of the name that people know.
  const [scope = '', name] = [labelOf(component.get('group')), nameOf(component)];
  if (id !== undefined) bill.addNode(id, name && scope.startsWith('@') ? `${scope}/${name}` : name);
  if (id !== undefined && container !== undefined) bill.addLink(container, id);
  for (const key of ['components', 'services'])
    for (const part of itemsOf(component.get(key))) addComponent(bill, part, id ?? container);
}

/** Takes an item of one of the document's lists, or its `metadata.component`. */
export function addBillItem(bill: NodeLinks, list: string, item: JsonValue): void {
  const link = (from: string | undefined, to: JsonValue | undefined, kind?: string): void => {
    if (from === DOCUMENT) bill.addNode(from);
    const ends = [from, isObject(to) ? labelOf(to.get('ref')) : labelOf(to)];
    if (ends.every((end) => end !== undefined && !/^(NONE|NOASSERTION)$/.test(end)))
      bill.addLink(ends[0] as string, ends[1] as string, AS_THE_GRAPH, kind);
  };
  if (list === 'documentDescribes') link(DOCUMENT, item, 'DESCRIBES');
  if (!isObject(item)) return;
  const text = (key: string): string | undefined => labelOf(item.get(key));
  if (list === 'components' || list === 'services' || list === 'component') {
    addComponent(bill, item);
  } else if (list === 'dependencies') {
    // Bills that were converted from XML nest their dependencies.
    for (const needed of ['dependsOn', 'dependencies'].flatMap((key) => itemsOf(item.get(key)))) {
      link(text('ref'), needed);
      addBillItem(bill, list, needed);
    }
  } else if (list === 'relationships') {
    const [one, other, kind = ''] = ['spdxElementId', 'relatedSpdxElement', 'relationshipType'].map(text);
    const turned = TURNED.get(kind) ?? (PART_OF.test(kind) ? kind.replace(PART_OF, 'HAS_$1$2') : undefined);
    if (turned) link(other, one, turned);
    else link(one, other, kind);
  } else if (item.has('SPDXID')) {
    bill.addNode(text('SPDXID') ?? '', nameOf(item) ?? text('fileName'));
    for (const file of itemsOf(item.get('hasFiles'))) link(text('SPDXID'), file, 'CONTAINS');
    link(text('snippetFromFile'), text('SPDXID'), 'CONTAINS');
  }
}
