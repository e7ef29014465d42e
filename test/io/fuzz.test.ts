// Damaged input must give a result that holds together, or one of our errors. BITWALK_FUZZ_RUNS makes this longer.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadMatrix, loadRelation } from '../../lib/entries/graph.js';
import { Graph } from '../../lib/graph/graph.js';
import { GRAPH_FORMATS } from '../../lib/io/graph/options.js';
import { encodeBlocks } from '../../lib/io/saved/blocks.js';
import { encodeRelation } from '../../lib/io/saved/relation-file.js';
import { makeGraph, makePath } from '../helpers/graphs.js';
import { parse } from './parse.js';
import { collect, limitMemory, scratchFolder } from './scratch.js';

const { file } = scratchFolder();
const runs = (usual) => ({ numRuns: Number(process.env.BITWALK_FUZZ_RUNS ?? usual) });
const NO_TIMEOUT = 0;
const anyPlace = fc.noBias(fc.nat());

function codeOf(error) {
  if (!/^BITWALK_(BAD_FILE|AMBIGUOUS_FILE|LIMIT|MEMORY_LIMIT)$/.test(error.code)) throw error;
  expect(error.message).not.toMatch(/\p{Cc}|undefined|NaN/u);
  return error.code;
}

const TEXTS = [
  'Title\nSource,Target,Type\n"a,1",b,Undirected\nb,"c""\nd",Directed\n',
  'sep=;\r\nfrom;to\r\né;ü\r\n',
  '# remark\n1\t2\n2\t3\n3\t1\n',
  'a b 0.5\nb c {}\n',
  ',a,b\na,0,1\nb,1,0\n',
  '%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 1.5\n3 3 0\n',
  '%%MatrixMarket matrix array complex hermitian\n2 2\n0 0\n1 0\n0 1\n',
  'c remark\np sp 3 2\na 1 2 5\ne 2 3\n',
  'id,name,parent\n1,Ann,NULL\n2,Bob,1.0\n3,Cy,1;2\n',
  '+----+------+\n| id | boss |\n+----+------+\n| 1  |      |\n| 2  | 1    |\n+----+------+\n2 rows in set (0 sec)\n',
  'id  boss\n--  ----\n1       \n2   1   \n(2 rows)\n',
  'a b c\nb c\nc\n',
  'a: b, c\nb: c\n',
  '/* c */ digraph "g" { node [a=<b<i>>]; a:p -> { b "c\\"" + "d" } -> subgraph s { -1.5 } // e\n x=y; subgraph s { é } }',
  '{"directed":false,"nodes":[{"id":"a\\u00e9"},{"name":2}],"links":[{"source":0,"target":1,"x":[null,{}]}]}',
  '{"graph":{"nodes":{"a":{}},"dependencies":{"a":[{"source":"a","target":"b"}]}}}',
  '{"a":["b"],"b":[]}',
  'a r b\nb r c\nc s a\n',
  '1 One\n2 Two\n#\n1 2 x\n',
  '<a> <p> _:b .\n_:b <p> "c\\n"@en .\n',
  '{"name":"r","children":[{"name":"a","children":[]}]}',
  '{"lockfileVersion":3,"packages":{"":{"dependencies":{"a":"1"}},"node_modules/a":{"link":true,"resolved":"a"},"a":{}}}',
  '{"bomFormat":"CycloneDX","components":[{"bom-ref":"a","name":"A"}],"dependencies":[{"ref":"a","dependsOn":["b"]}]}',
  '{"spdxVersion":"2","packages":[{"SPDXID":"a"}],"relationships":[{"spdxElementId":"a","relationshipType":"TEST_OF","relatedSpdxElement":"b"}]}',
  '{"id":1,"parent":null}\n{"id":2,"parent":[1]}\n',
  '[["a","b"],[1,2]]',
  '<?xml version="1.0"?><graphml><!-- c --><graph edgedefault="directed"><node id="a&amp;>"/><edge source="a" target="é"/></graph></graphml>',
  '<gexf><graph><nodes><node id="a"/></nodes>\n<edges><edge source="a" target="b" type="mutual"/></edges></graph></gexf>',
];

test(
  'text readers',
  async () => {
    limitMemory(100_000);
    const insertion = fc.oneof(
      fc
        .constantFrom(...'",;|\t \r\n#%\'019-.e{}[]<>&:=\\/\0', '', '""', '\ufeff', '99999999999', 'source')
        .map((text) => [...Buffer.from(text)]),
      fc.array(fc.nat(255), { maxLength: 2 }),
    );
    const edits = fc.array(fc.tuple(anyPlace, fc.oneof(fc.nat(2), fc.nat(40)), insertion), {
      minLength: 1,
      maxLength: 5,
    });
    const choices = {
      format: fc.constantFrom(...GRAPH_FORMATS),
      kind: fc.constantFrom(2, 'x'),
      at: fc.constantFrom('graph', '0'),
      names: fc.boolean(),
      where: fc.constantFrom({ 1: 'a' }, { id: [1, 2] }),
      nulls: fc.constantFrom('', 'a'),
      split: fc.constantFrom(';', ','),
      header: fc.boolean(),
      from: fc.constantFrom(1, 3, 'source'),
      to: fc.constantFrom(2, 'b', [2, 4]),
      delimiter: fc.constantFrom(',', ' ', '\t', '1'),
    };
    const anyOptions = fc
      .tuple(fc.record(choices), fc.subarray(Object.keys(choices), { maxLength: 3 }))
      .map(([all, names]) => Object.fromEntries(names.map((name) => [name, all[name]])));
    const outcome = async (...given) => {
      try {
        return await parse(...given);
      } catch (error) {
        return codeOf(error);
      }
    };
    const property = fc.asyncProperty(fc.constantFrom(...TEXTS), edits, anyOptions, async (text, edits, options) => {
      const bytes = [...Buffer.from(text)];
      for (const [place, removed, inserted] of edits) bytes.splice(place % (bytes.length + 1), removed, ...inserted);
      const result = await outcome(bytes, options);
      expect(await outcome(bytes, options, 3)).toEqual(result);
      if (typeof result === 'string') return;
      expect(new Set(result.nodes).size).toBe(result.nodes.length);
      expect(result.edges.join()).not.toContain('undefined');
    });
    await fc.assert(property, runs(1500));
  },
  NO_TIMEOUT,
);

test(
  'lines of ids read the same by the quick way and by the general one',
  async () => {
    const id = fc.constantFrom('0', '1', '07', '7', '999999999', '4294967297', '1.5', '2x');
    const line = fc.tuple(id, id, fc.constantFrom('\n', '\r\n', '\r', ' \n', '\n\n'));
    const property = fc.asyncProperty(
      fc.array(line, { minLength: 1 }),
      fc.constantFrom(...' \t,'),
      fc.constantFrom([], ['3'], ['0.5']),
      async (lines, delimiter, weights) => {
        const text = (quote) =>
          lines.map(([a, b, end]) => [quote + a + quote, b, ...weights].join(delimiter) + end).join('');
        const options = { delimiter, header: false, from: 1, to: 2 };
        expect(await parse(text(''), options)).toEqual(await parse(text('"'), options));
      },
    );
    await fc.assert(property, runs(200));
  },
  NO_TIMEOUT,
);

/** The payloads of a saved result, found as docs/bwk-format.md describes. */
function blocksOf(bytes) {
  const blocks = [];
  for (let at = 16; at < bytes.length; at += 16 + blocks.at(-1).length) {
    blocks.push(Buffer.from(bytes.subarray(at + 12, at + 12 + Number(bytes.readBigUInt64LE(at)))));
  }
  return blocks;
}

/** Changes some 32-bit words of a file, and gives it valid checksums again. */
async function forge(kind, bytes, edits) {
  const blocks = blocksOf(bytes);
  for (const [which, place, change] of edits) {
    const block = blocks[which % blocks.length];
    const at = 4 * (place % (block.length >> 2));
    if (block.length >= 4) block.writeInt32LE(Math.abs(change) < 3 ? (block.readInt32LE(at) + change) | 0 : change, at);
  }
  return file('forged', await collect(encodeBlocks(kind, blocks)));
}

const anyChange = fc.oneof(fc.integer({ min: -3, max: 40 }), fc.constantFrom(-1, 1), fc.integer());
const anyForgery = fc.array(fc.tuple(anyPlace, anyPlace, anyChange), { minLength: 1, maxLength: 2 });

test(
  'the loader of relations, past its checksums',
  async () => {
    const relations = [
      Graph.fromEdges([
        ['a', 'é'],
        ['é', 1.5],
        ['b', 'a'],
      ]).closure(),
      makePath(600, true).closure(),
      makeGraph({ kind: 'random', n: 300, degree: 1.3, seed: 1 }).graph.exactWalks(3),
    ];
    const files = await Promise.all(relations.map((relation) => collect(encodeRelation([relation]))));
    const outcomes = new Set();
    const property = fc.asyncProperty(fc.constantFrom(...files), anyForgery, async (bytes, edits) => {
      const relation = await loadRelation(await forge('Relation', bytes, edits)).catch(codeOf);
      outcomes.add(typeof relation);
      if (typeof relation === 'string') return;
      const matrix = relation.toMatrix();
      expect(matrix.count()).toBe(relation.count());
      for (let i = 0; i < relation.nodeCount; i++) {
        const targets = relation.targetIndices(i);
        const isSound = (j, at) => !(targets[at - 1] >= j) && relation.hasIndex(i, j);
        if (relation.indexOf(relation.labelOf(i)) !== i || !targets.every(isSound))
          throw new Error(`Node ${i} is unsound`);
      }
    });
    await fc.assert(property, runs(120));
    expect(outcomes.size).toBe(2);
  },
  NO_TIMEOUT,
);

test(
  'the loader of matrices, past its checksums',
  async () => {
    const bytes = readFileSync(new URL('../fixtures/saved/matrix-v1.bwk', import.meta.url));
    const property = fc.asyncProperty(anyForgery, async (edits) => {
      const matrix = await loadMatrix(await forge('BitMatrix', bytes, edits)).catch(codeOf);
      if (typeof matrix !== 'string')
        expect(matrix.count() + matrix.not().count()).toBe(matrix.numRows() * matrix.numColumns());
    });
    await fc.assert(property, runs(100));
  },
  NO_TIMEOUT,
);
