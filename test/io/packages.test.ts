// Lockfiles and bills of materials.
import { expect, test } from 'vitest';
import { parse, parseError, parseWithNotes } from './parse.js';

const needs = (...names) => Object.fromEntries(names.map((name) => [name, '*']));

test.each([2, 3])(
  'in a lockfile of version %i, each dependency leads to the copy that Node loads',
  async (lockfileVersion) => {
    const packages = {
      '': {
        dependencies: needs('a', 'old', '@s/w'),
        devDependencies: needs('b'),
        optionalDependencies: needs('absent'),
      },
      'node_modules/a': { dependencies: needs('b', 'c') },
      'node_modules/a/node_modules/b': { peerDependencies: needs('a') },
      'node_modules/a/node_modules/c': { dependencies: needs('b') },
      'node_modules/b': {},
      'node_modules/old': { name: 'aliased' },
      'node_modules/@s/w': { link: true, resolved: 'packages/w' },
      'packages/w': { name: '@s/w', dependencies: needs('b', 'outside') },
      'node_modules/outside': { link: true, resolved: '../outside' },
      '../outside': { dependencies: needs('b') },
    };
    const [outer, inner] = ['node_modules/b', 'node_modules/a/node_modules/b'];
    const edges = `app>a app>aliased app>@s/w app>${outer} a>${inner} a>c ${inner}>a c>${inner} @s/w>${outer} @s/w>outside`;
    const text = JSON.stringify({
      packages,
      dependencies: { a: { requires: needs('b') } },
      name: 'app',
      lockfileVersion,
    });
    const graph = await parse(text);
    expect([graph.nodes.length, graph.edges]).toEqual([8, edges.split(' ').sort()]);
    expect((await parseError(text, { names: true })).message).toMatch(/share the name "b"/);
  },
);

test('in CycloneDX, edges lead to what is needed or contained', async () => {
  const part = (id, more?) => ({ 'bom-ref': id, name: id.toUpperCase(), ...more });
  const text = JSON.stringify({
    components: [part('lib', { components: [part('inner')] }), part('lone')],
    services: [part('api')],
    dependencies: [{ ref: 'app', dependsOn: ['lib', 'api'] }, { ref: 'lone' }],
    metadata: { tools: { components: [part('tool')] }, component: part('app') },
    bomFormat: 'CycloneDX',
  });
  const graph = await parse(text, { names: true });
  expect(graph).toEqual({ nodes: ['LIB', 'INNER', 'LONE', 'API', 'APP'], edges: ['APP>API', 'APP>LIB', 'LIB>INNER'] });
});

test('in CycloneDX, the name of an npm package has its scope', async () => {
  const components = ['@x', '@y', 'org.z'].map((group) => ({ 'bom-ref': group, group, name: 'core' }));
  const text = JSON.stringify({ bomFormat: 'CycloneDX', components, dependencies: [] });
  expect((await parse(text, { names: true })).nodes).toEqual(['@x/core', '@y/core', 'core']);
});

test('in SPDX, a relationship that points from what is needed is turned round, with its kind', async () => {
  const rows = 'a DEPENDS_ON b,c DEPENDENCY_OF a,d DEV_DEPENDENCY_OF a,b CONTAINS NONE,c COPY_OF b,f GENERATES d';
  const relationships = rows.split(',').map((row) => {
    const [spdxElementId, relationshipType, relatedSpdxElement] = row.split(' ');
    return { spdxElementId, relationshipType, relatedSpdxElement };
  });
  const packages = [...'abcd'].map((SPDXID) => ({ SPDXID, hasFiles: SPDXID === 'b' ? ['f'] : [] }));
  const bill = { documentDescribes: ['a'], files: [{ SPDXID: 'f' }], packages, relationships, spdxVersion: 'SPDX-2.3' };
  expect((await parseWithNotes(JSON.stringify(bill))).triples).toEqual([
    'SPDXRef-DOCUMENT DESCRIBES a',
    'a DEPENDS_ON b',
    'a DEPENDS_ON c',
    'a HAS_DEV_DEPENDENCY d',
    'b CONTAINS f',
    'c COPY_OF b',
    'd GENERATED_FROM f',
  ]);
});

test.each([
  [{ lockfileVersion: 1, dependencies: { a: {} } }, {}, /versions 2 and 3/],
  [{ lockfileVersion: 3, packages: {} }, { where: { dev: true } }, /where option does not apply/],
  [{ bomFormat: 'CycloneDX', components: [{ 'bom-ref': 'a' }, { 'bom-ref': 'b' }] }, {}, /holds no graph/],
  [{ sbom: { spdxVersion: 'SPDX-2.3' } }, {}, /--at sbom$/],
  [{ predicate: { bomFormat: 'CycloneDX', dependencies: [{ ref: 'a', dependsOn: ['b'] }] } }, {}, /--at predicate$/],
])('%j with %j is refused', async (value, options, message) => {
  expect((await parseError(JSON.stringify(value), options)).message).toMatch(message);
});
