import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { parse, parseError } from './parse.js';

const NAMED = ['ann>bob', 'bob>cy'];
const NUMBERED = ['1>2', '2>3'];

describe('the same graph as a clean file', () => {
  const table = [
    ['Source', 'Target', 'Weight'],
    ['Zoë', 'bob', '1'],
    ['bob', 'é€', '2'],
  ];
  const separators = [',', ';', '\t', '|', ' ', '   ', ' , '];
  const encodings = [
    ['utf8', false],
    ['utf8', true],
    ['utf16le', true],
    ['utf-16be', false],
    ['windows-1252', false],
  ];

  test.each(separators)('with %j between fields, in any encoding, line ending and quoting', async (separator) => {
    // Each separator meets two of the encodings.
    const first = separators.indexOf(separator);
    for (const [encoding, addBOM] of [first, first + 2].map((i) => encodings[i % encodings.length])) {
      for (const lineBreak of ['\n', '\r\n', '\r', ' \n', `\n\n${separator}${separator}\n`]) {
        for (const rows of [table, table.slice(1), [['Who knows whom'], ...table]]) {
          for (const quote of ['', '"']) {
            const text = rows.map((row) => row.map((cell) => quote + cell + quote).join(separator)).join(lineBreak);
            const graph = await parse(iconv.encode(text, encoding, { addBOM }), addBOM ? {} : { encoding });
            expect(graph, JSON.stringify(text)).toEqual({ nodes: ['Zoë', 'bob', 'é€'], edges: ['Zoë>bob', 'bob>é€'] });
          }
        }
      }
    }
  });

  test.each([
    'sep=;\nfrom;to\nann;bob\nbob;cy',
    '"sep=:"\r\nann:bob\r\nbob:cy',
    'TARGET,id,source\nbob,1,ann\ncy,2,bob',
    'to_node,From Node\nbob,ann\ncy,bob',
    ',src,dst\n0,ann,bob\n1,bob,cy',
    'from,to,source,target\n1990,1991,ann,bob\n1992,1993,bob,cy',
    'child,parent\nbob,ann\ncy,bob',
    'to_city,from_city\nbob,ann\ncy,bob',
    'node1,node2\nann,bob\nbob,cy',
    'boss,clerk,since\nann,bob,1990\nbob,cy,1991',
    '#,Source,Target\n1,ann,bob\n2,bob,cy',
    '# target,source\nbob,ann\ncy,bob',
    '# target source\nbob ann\ncy bob',
    'Friends,,\nExported 3 May, by Ann,\n\nsource,target,note\nann,bob,"x, y"\nbob,cy',
    'Friends, 2024\nsource,target\nann,bob\nbob,cy',
    '"Friends" as of today\nsource,target\nann,bob\nbob,cy',
    'My friends\nann,bob\nbob,cy\nann,bob',
    ',,\n,ann,bob\n,bob,cy',
    '# it\'s "quoted, here\nann,bob\n# a remark\nbob,cy\n\x1a',
    '// a remark\nann bob # first\nbob cy',
    'ann bob {\'a\': 1, \'b\': 2}\nbob cy {"a": 1, "b": 2}',
    'ann bob 0.5\nbob cy',
    'ann\t\tbob\nbob\tcy',
    'ann bob\n  bob\tcy\t',
    'ann;bob;1,5\nbob;cy;2,5',
    'My friends\t\n\t\nann\tbob\nbob\tcy',
    'ann,bob\n\ufeffbob,cy',
    'ann,\tbob\nbob,\tcy',
    'ann,bob\t\nbob,cy\t',
    'pkg dep\nann bob\nbob cy',
    'ann knows bob\nbob knows cy',
    'Column1,Column2\nann,bob\nbob,cy',
    '| boss | clerk |\n|---|:---:|\n| ann | bob |\n| bob | cy |',
    ' target | source\n--------+-------\n bob | ann\n cy | bob',
    'boss   clerk\n------ -----\nann    bob\nbob    cy',
    'Friends\n=======\nfrom,to\n----,--\nann,bob\nbob,cy',
  ])('%j', async (text) => expect((await parse(text)).edges).toEqual(NAMED));

  test.each([
    'x y\n1 2\n2 3',
    'row,col,value\n1,2,5\n2,3,5',
    'Title\nleft,right\n1,2\n2,3',
    'My small graph\nleft right\n1 2\n2 3\n1 2',
    '1 2 0,5\n2 3 0,7',
    '"1" "2" "0,5"\n"2" "3" "0,7"',
    '1 2\t0.5\n2 3\t0.7',
    '1 2 7\n2 3',
    '#made by hand\n1\t2\n#3\t4\n2\t3',
    `${'# a long preamble\n'.repeat(5000)}1,2\n2,3`,
  ])('numbers (%#)', async (text) => expect((await parse(text, {}, 1000)).edges).toEqual(NUMBERED));
});

describe('labels', () => {
  test.each([
    ['007 7\n7 0\n0 00', ['007', '7', '0', '00']],
    ['9007199254740992 9007199254740993\n4294967297 1', ['9007199254740992', '9007199254740993', '4294967297', '1']],
    ['__proto__,constructor\nconstructor,toString', ['__proto__', 'constructor', 'toString']],
    ['from,to\n"a,b","say ""hi"""\n"x\r\ny"," z "', ['a,b', 'say "hi"', 'x\r\ny', ' z ']],
    ['Doe, J\tRoe, K\nRoe, K\t"Al" Y', ['Doe, J', 'Roe, K', '"Al" Y']],
    ['Doe, J;Roe, K\nRoe, K;Poe, E', ['Doe, J', 'Roe, K', 'Poe, E']],
    ['New York City,Los Angeles\nLos Angeles,Rio', ['New York City', 'Los Angeles', 'Rio']],
    ['"New York" Rio\nRio 5"', ['New York', 'Rio', '5"']],
    ['from,to\n#a,%b\n%b,c#', ['#a', '%b', 'c#']],
    ['#a,#b\n#b,#c', ['#a', '#b', '#c']],
    ["from,to\n'=1+1,''@x\n'tis,'-", ['=1+1', "'@x", "'tis", '-']],
    ['node1,node2\nnode3,node4', ['node1', 'node2', 'node3', 'node4']],
    ['Bug report #1,Bug report #2', ['Bug report #1', 'Bug report #2']],
    ['source target\n0,0 0,1\n0,1 1,1', ['0,0', '0,1', '1,1']],
    ['0,0 0,1\n0,1 1,1', ['0,0', '0,1', '1,1']],
    ['__proto__ x\n007 7\n7 8', ['__proto__', 'x', '007', '7', '8']],
    ['a.js,b.js\nc.js,d.js', ['a.js', 'b.js', 'c.js', 'd.js']],
    ['http://a,http://b\nhttp://c,http://d', ['http://a', 'http://b', 'http://c', 'http://d']],
    ['from,to\n+,--\n---,---', ['+', '--', '---']],
    ['a,b\nc,d', ['a', 'b', 'c', 'd']],
    ['start end\nend stop', ['start', 'end', 'stop']],
    ['c a\nc p\np a', ['c', 'a', 'p']],
    ['source,target', []],
    ['employee_id,manager_id', []],
    ['', []],
  ])('%j', async (text, nodes) => expect((await parse(text)).nodes).toEqual(nodes));

  test.each([
    ['dense and descending', (i) => 4999 - i],
    ['sparse', (i) => (i * 2654435761) % 1e9],
    ['dense until one is not', (i) => (i === 3000 ? 999_999_999 : i)],
    ['sparse until they fill their range', (i) => (i * 1237) % 5000],
    ['among names', (i) => (i % 3 ? i : `0${i}`)],
    ['before a name', (i) => (i === 4990 ? 'x' : i)],
  ])('numeric ids keep their identity when they are %s', async (_, idAt) => {
    const ids = Array.from({ length: 5000 }, (_, i) => String(idAt(i)));
    const lines = [...ids, ...ids].map((id, i) => `${id} ${ids[(i + 1) % ids.length]}`);
    const graph = await parse(lines.join('\n'));
    expect(graph.nodes).toEqual(ids);
    expect(graph.edges).toEqual([...new Set(lines)].map((line) => line.replace(' ', '>')).sort());
  });

  test('where the chunks are cut makes no difference', async () => {
    const rows = Array.from({ length: 2500 }, (_, i) => `"é\r\n""${i}",😀${i % 7}\r\n`);
    const text = `from,to\r\n${rows.join('')}`;
    for (const size of [1, 4096]) expect(await parse(text, {}, size)).toEqual(await parse(text));
    await expect(parse(`${text}lonely\r\n`, {}, 1)).rejects.toThrow(/line 5002: expected two nodes/);
  });
});

describe('direction', () => {
  test.each([
    ['Source,Target,Type\na,b,Undirected\nb,c,Directed', {}, ['a>b', 'b>a', 'b>c']],
    ['source,target,type\na,b,friend', {}, ['a>b']],
    ['a b\nb b', { undirected: true }, ['a>b', 'b>a', 'b>b']],
    ['% sym unweighted\n1 2', {}, ['1>2', '2>1']],
    ['% asym unweighted\n1 2', {}, ['1>2']],
    ['# Undirected graph: x.txt\n1\t2', {}, ['1>2', '2>1']],
    ['Title\nn,Boss,clerk\n1,a,b', { from: 'clerk', to: 'boss' }, ['b>a']],
    ['source,target\na,b', { from: 'target' }, ['b>a']],
    ['friend,source\nb,a', { header: true }, ['a>b']],
    ['x,a,b\ny,b,c', { from: 3, to: '2' }, ['b>a', 'c>b']],
  ])('%j with %j', async (text, options, edges) => expect((await parse(text, options)).edges).toEqual(edges));
});

describe('an ambiguous file names the option that settles it', () => {
  const counted = `11 10\n${Array.from({ length: 10 }, (_, i) => `${i + 20} ${i + 21}`).join('\n')}`;
  test.each([
    ['boss,clerk\nann,bob\nbob,cy', /line 1: "boss" and "clerk".*--header/, { header: true }, 2],
    ['boss,clerk\nann,bob\nbob,cy', /--no-header/, { header: false }, 3],
    ['ann,bob\nfrom,to\nbob,cy', /line 2: .*--no-header/, { header: false }, 3],
    ['from,to\na,b\nfrom,to\nb,c', /line 3: .*repeats the header/, { header: true }, 3],
    ['source_id,target_id,source_name,target_name\n1,2,a,b', /--from/, { from: 1, to: 2 }, 1],
    ['a;b,c\nd;e,f', /"," or ";".*--delimiter/, { delimiter: ';' }, 2],
    ['from,to\nDoe, J,Roe', /line 2: this row has 3 fields, but line 1 has 2/, { from: 1, to: 2 }, 1],
    ['Rio Lima\nNew York Rio', /line 2: this row has 3 fields.*--from/, { from: 1, to: 2 }, 2],
    ['1 2 3 4\n2 3', /line 2: this row has 2 fields/, { from: 1, to: 2 }, 2],
    ['a -> b\nb -> c', /such as "->".*--from 1 --to 3/, { from: 1, to: 3 }, 2],
    [',a,b\na,0,1\nb,1,0', /adjacency matrix/, { from: 2, to: 3, header: true }, 2],
    ['0 1 0\n0 0 1\n1 0 0', /adjacency matrix/, { from: 1, to: 2 }, 3],
    ['a #b\n#b c', /line 2: .*comment or an edge/, { format: 'csv' }, 2],
    ['from,to\na,b\n# one, two', /line 3: .*comment or an edge/, { format: 'edgelist' }, 1],
    ['% bip unweighted\n1 1', /bipartite/, { format: 'edgelist' }, 1],
    ['3 3 2\n1 2\n2 3', /numbers of nodes and edges/, { header: true }, 2],
    ['My friends\n\nann bob\nbob cy', /line 1: .*--header/, { header: true }, 2],
    ['boss.mail,clerk.mail\nann.org,bob.org', /line 1: .*--header/, { header: true }, 1],
    ['A,B\nx,y\ny,z', /line 1: .*--header/, { header: true }, 2],
    ['Title\nboss,clerk\nann,bob\nbob,cy', /line 2: .*--header/, { header: true }, 2],
    ['Who knows whom\nann bob\nbob cy', /line 2: .*--header/, { header: true }, 2],
    [counted, /line 1: .*numbers of nodes and edges/, { header: true }, 10],
  ])('%j', async (text, message, remedy, edgeCount) => {
    expect(await parseError(text)).toMatchObject({
      code: 'BITWALK_AMBIGUOUS_FILE',
      message: expect.stringMatching(message),
    });
    expect((await parse(text, remedy)).edges).toHaveLength(edgeCount);
  });
});

describe('a bad file gives the line and the cause', () => {
  test.each([
    ['1 2\n\n3\n4 5', /^f, line 3: expected two nodes separated by spaces, but found only "3"/],
    ['ann bob\nbob,cy\ncy,dan', /line 1: expected two nodes separated by ","/],
    ['\x1b[1m%%MatrixMarket matrix coordinate pattern general\n1 1 0', /line 1: expected a banner/],
    ['from,to,weight\na,b,1\nTotal,,1\n', /line 3: the target .* "Total,,1"/],
    ['a,b\nc', /line 2: expected two nodes separated by ","/],
    ['7\n1 2\n2 3', /line 1: expected two nodes.*--header\)$/],
    ...['(1, 2)\n(2, 3)', 'a->b\nb->c', "{'a': ['b'], 'b': []}", 'x:a x:p x:b .', 'app v1\n  net v2\n    tls v3'].map(
      (text) => [text, /not a table of edges[^-]*$/],
    ),
    ['a b,c d\nbad line\nc d,e f', /line 2: expected two nodes separated by ","/],
    ['from,to\na,b\n"c,d\ne,f', /line 3: a quote is opened and never closed/],
    ['from,to\n"a"b,c', /line 2: text follows a closing quote/],
    ['version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n', /Git LFS pointer/],
    ['<!DOCTYPE html>\n<html lang="en">', /web page/],
  ])('%j', async (text, message) => {
    expect(await parseError(text)).toMatchObject({
      code: 'BITWALK_BAD_FILE',
      file: 'f',
      message: expect.stringMatching(message),
    });
  });

  test('an unknown column lists the known ones', async () => {
    expect((await parseError('a,b\n1,2', { from: 'c', to: 'b' })).message).toMatch(/no column is named "c".*"a", "b"/);
  });
});
