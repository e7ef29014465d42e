// How a table's lines end, the order of its rows and a byte-order mark never change its edges.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseWithNotes } from './parse.js';

const COLUMNS = [
  '1 2 3 4',
  '1 2 2.0 NULL',
  'ann bob cy di',
  'n1 n2 n3 NULL',
  'owns likes',
  'a b a;b None',
  '0.5 7 NaN',
  '1 2 ann',
  '1 2 3 4 5 x',
  'abcdef1 bcdef12 1234567',
].map((cells) => cells.split(' '));
const HEADERS = [
  '',
  '',
  'source target weight',
  'id parent note',
  'user relation object',
  'id name manager',
  'index who what',
];

const anyTable = fc
  .array(fc.constantFrom(...COLUMNS), { minLength: 2, maxLength: 3 })
  .chain((columns) =>
    fc.array(fc.tuple(...columns.map((cells) => fc.constantFrom(...cells))), { minLength: 1, maxLength: 9 }),
  )
  .chain((rows) => fc.tuple(fc.constant(rows), fc.shuffledSubarray(rows, { minLength: rows.length })));

test('line ends, the order of the rows and a byte-order mark never change the edges', async () => {
  let read = 0;
  const property = fc.asyncProperty(
    anyTable,
    fc.constantFrom(...HEADERS),
    fc.constantFrom(',', '\t', ' ', '|'),
    fc.constantFrom('\n', '\r\n', '\r'),
    fc.constantFrom('', '\ufeff'),
    async ([rows, shuffled], names, separator, lineEnd, mark) => {
      const header = names ? [names.split(' ').slice(0, rows[0].length)] : [];
      const outcome = (body, end, start) =>
        parseWithNotes(start + [...header, ...body].map((row) => row.join(separator) + end).join('')).then(
          ({ triples }) => triples,
          ({ code }) => expect(code).toMatch(/_FILE$/) && undefined,
        );
      const plain = await outcome(rows, '\n', '');
      expect(await outcome(rows, lineEnd, mark)).toEqual(plain);
      // Another first row may look like a header, and so have a table refused that has none.
      const reordered = await outcome(shuffled, lineEnd, mark);
      if (plain && reordered) read++;
      if (names || (plain && reordered)) expect(reordered).toEqual(plain);
    },
  );
  const numRuns = Number(process.env.BITWALK_FUZZ_RUNS ?? 600);
  await fc.assert(property, { numRuns });
  expect(read).toBeGreaterThan(numRuns / 4);
});

const many = (rowAt) => Array.from({ length: 1200 }, (_, i) => rowAt(i));
const hash = (i) => `abc${String(i).padStart(4, '0')}`;
test.each([
  ['a header of words, or an edge', [], ['x y'], many((i) => `${i} ${i + 1}`)],
  ['the same, among other words', [], ['x y', ...many((i) => `${i} ${i + 1}`)], ['a 1', 'b 2']],
  ["git's lists, or weights", [], many((i) => `${hash(i)} ${hash(i + 1)}`), [`${hash(2000)} ${hash(1)} 0.5`]],
  ['triples, or weights', [], many((i) => `${i} k${i % 3} ${i + 1}`), ['1 k1 0.5']],
  ['the same, with many words', [], many((i) => `${i} k0 ${i + 5000}`), many((i) => `${i} k${i} ${i + 5000}`)],
  ['parents by name, or by id', ['id,name,manager'], many((i) => `${i},n${i},n0`), many((i) => `${i + 2000},m${i},7`)],
  [
    'the same, with the names first',
    ['name,nr,boss'],
    many((i) => `n${i},${i},7`),
    many((i) => `m${i},${i + 2000},n0`),
  ],
  ['two columns of names', ['name,login,manager'], many((i) => `a${i},b${i},a0`), many((i) => `c${i},d${i},b0`)],
])('rows past the sample cannot make a table into another graph: %s', async (_, header, some, others) => {
  const outcome = (rows) =>
    parseWithNotes([...header, ...rows].join('\n')).then(
      ({ triples }) => triples.join(),
      ({ code }) => expect(code).toBe('BITWALK_AMBIGUOUS_FILE') && undefined,
    );
  const graphs = [await outcome([...some, ...others]), await outcome([...others, ...some])];
  expect(new Set(graphs.filter(Boolean)).size).toBeLessThan(2);
});
