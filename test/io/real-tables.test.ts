// Tables as databases, spreadsheets and data frames export them. A slash stands for a line break, except in N/A.
import { describe, expect, test } from 'vitest';
import { readPairs } from '../../lib/io/graph/read-pairs.js';
import { parse, parseError, parseWithNotes } from './parse.js';

const lines = (text) => text.replaceAll(/(?<!N)\/|\/(?!A)/g, '\n');
const edgesOf = async (text, options?) => (await parse(lines(text), options)).edges.join(' ');
const rows = (count, rowAt) => Array.from({ length: count }, (_, i) => rowAt(i)).join('/');

describe('the ends of the edges are found by their names or their shape', () => {
  test.each([
    'id,name,title,manager_id/1,Ann,Chief,/2,Bob,Lead,1/3,Cy,Clerk,2',
    'EmployeeID;LastName;Level;Dept;ReportsTo/1;Alder;1;2;NULL/2;Birch;2;1;1/3;Cedar;3;1;2',
    'name,nr,boss/Ann,1,/Bob,2,1/Cy,3,2',
    'id,dept_id,manager_id/1,2,/2,1,1/3,1,2',
    'id,category_id,parent_category_id/3,1,/1,2,1/2,3,2',
    ',id,name,parent/0,1,Ann,/1,2,Bob,1.0/2,3,Cy,2.0',
    'id,name,manager_id,manager_name/1,Ann,,/2,Bob,1,Ann/3,Cy,2,Bob',
    'id,start,end,parent/1,5,7,/2,7,9,1/3,9,11,2',
    'id,name,parent/1,Ann/2,Bob,1/3,Cy,2',
    'id parent/1/2 1/3 2',
    'id,parent/1,None/2,1/3,2',
    'id,parent/1,/2,1/3,2.0',
    'id,name,parent/1,Ann,/2,Bob,1.00/3,Cy,2.00',
    'Person.id|Person.id/2|1/3|2',
    '1,/2,1/3,2',
    '2 pp 1/3 pp 2',
    'PID PPID CMD/1 - init/2 1 sh/3 2 ls',
    'dept_id,emp_id,manager_id/7,1,/7,2,1/8,3,2',
    'created_at,user_id,group_id/2024-01-01,2,1/2024-01-02,3,2',
    's,p,o/2,x,1/3,x,2',
    'h,r,t/2,0,1/3,0,2',
    'Column1,Column2,Column3/2,under,1/3,under,2',
    ',0,1/0,2,1/1,3,2/2,3,2',
    ',0,1,2/0,2,under,1/1,3,under,2/2,3,under,2/3,3,under,2',
    'column0,column1,column2/2,1,7/3,2,7',
    'edge,tail,head/1,2,1/2,3,2',
    'edge,tail,head/2,3,2/1,2,1',
    'personId:START_ID(P),since:int,:END_ID(P),:TYPE/2,1990,1,KNOWS/3,1991,2,KNOWS',
  ])('%s', async (text) => {
    const { nodes, edges } = await parse(lines(text));
    expect([nodes.toSorted(), edges]).toEqual([
      ['1', '2', '3'],
      ['2>1', '3>2'],
    ]);
  });

  test.each([
    'name,title,manager/ann,Chief,/bob,Lead,ann/cy,Clerk,bob',
    'name,code,parent/ann,A,/bob,B,ann/cy,C,bob',
    'dept,employee,manager/x,ann,/y,bob,ann/z,cy,bob',
    'employee,manager/ann,N/A/bob,ann/cy,bob',
    'employee,manager,role/ann,none,manager/bob,ann,manager/cy,bob,clerk',
    'id,name,manager/7,ann,/8,bob,ann/9,cy,bob',
    'ann,/bob,ann/cy,bob',
    'employee manager/ann NULL/bob ann/cy bob',
    'pid ppid/ann NULL/bob ann/cy bob',
    '| employee | manager |/|---|---|/| `bob` | **ann** |/| cy | `bob` |',
    '[{"id":"cy","children":[{"id":"bob","children":[{"id":"ann"}]}]}]',
  ])('%s', async (text) => expect(await edgesOf(text)).toBe('bob>ann cy>bob'));

  test('in a long table whose parents are far apart, and whose null comes late', async () => {
    const parentOf = (i) => (i === 2999 ? 'NULL' : 10_001 + i + ((i * 7919) % (2999 - i)));
    const graph = await parse(
      lines(`no,name,room,boss/${rows(3000, (i) => `${10_000 + i},N${i},${i % 9},${parentOf(i)}`)}`),
    );
    expect([graph.nodes.length, graph.edges.length, graph.edges[0]]).toEqual([3000, 2999, '10000>10001']);
  });

  test.each([
    ['a path with weights', '1 2 3/2 3 4/3 4 2', '1>2 2>3 3>4'],
    ['a ring with weights', '1 2 3/2 3 1/3 1 2', '1>2 2>3 3>1'],
    ['a tree with weights', '1 0 2/2 0 1/3 1 2', '1>0 2>0 3>1'],
    ['two words among numbers', '1 2/s t/t 1', '1>2 s>t t>1'],
    ['a star with weights', 'hub a 1/hub b 2', 'hub>a hub>b'],
    ['labels in quotes', 'from,to/1,"NULL"/"1.0","a;b"/a,b', '1.0>a;b 1>NULL a>b'],
    [
      'ids of ten digits',
      '1700000001 1700000002 5/1700000002 1700000003 5',
      '1700000001>1700000002 1700000002>1700000003',
    ],
    ['None at both ends', 'a None/None b', 'None>b a>None'],
    ['ratings', 'user,item,rating/1,apple,2/2,pear,1', '1>apple 2>pear'],
    ['a package named nan', 'package,depends_on/app,lib/lib,nan', 'app>lib lib>nan'],
    ['ISBNs', 'ann,1593279507,5/bob,1491950358,4/ann,1491950358,3', 'ann>1491950358 ann>1593279507 bob>1491950358'],
    [
      'a list sorted by target',
      rows(6, (i) => `${10 + i} ${i < 3 ? 0 : 1} ${20 + i}`),
      '10>0 11>0 12>0 13>1 14>1 15>1',
    ],
    ['words in brackets', "from,to/a,[don't know]", "a>[don't know]"],
    ['code in Markdown', '| from | to |/|---|---|/| a | `NULL` |/| a | T`1+U`2 |', 'a>NULL a>T`1+U`2'],
    ['a table in groups', '| from | to |/|---+---|/| a | b |/| a | c |/|---+---|/| c | d |', 'a>b a>c c>d'],
    ['columns as nodes', 'a.b_id b.id/c.a_id a.id', 'a.b_id>b.id c.a_id>a.id'],
    ['North America', 'place,parent/US,NA/FR,EU', 'FR>EU US>NA'],
    ['a comma in a name', 'from,to/Paris,"Paris, Texas"', 'Paris>Paris, Texas'],
    [
      'our edge list with a banner',
      '# edge list: no header, fields separated by a space/digraph {/(2 rows)',
      '(2>rows) digraph>{',
    ],
  ])('%s keeps its first two columns and its labels', async (_, text, edges) =>
    expect(await edgesOf(text)).toBe(edges),
  );

  test('our own star is no line of counts', async () => {
    const text = [10, 1, 2, 3, 4, 5, 6, 7, 8, 9, 11].map((leaf) => `12 ${leaf}\n`).join('');
    expect((await parse(text)).edges).toHaveLength(11);
  });
});

describe('a table in doubt is refused, and the advice gives the right graph', () => {
  test.each([
    ['id,name,dept/1,Ann,x/2,Bob,y', /neither the names nor the shape.*--from/, { from: 'id', to: 'dept' }, '1>x 2>y'],
    [
      'id,name,father,mother/1,A,,/2,B,,/3,C,1,2',
      /--from id --to father --to mother/,
      { from: 'id', to: ['father', 'mother'] },
      '3>1 3>2',
    ],
    [
      'id,task_id,depends_on_id/1,2,1/2,3,1/3,3,2',
      /--from task_id --to depends_on_id/,
      { from: 'task_id', to: 'depends_on_id' },
      '2>1 3>1 3>2',
    ],
    [
      'id,user_id,manager_id/1,2,1/2,3,1/3,4,2',
      /--from user_id --to manager_id/,
      { from: 'user_id', to: 'manager_id' },
      '2>1 3>1 4>2',
    ],
    [
      'id,name,emp_id,manager_id/1,A,3,/2,B,4,3/3,C,5,4',
      /--from emp_id/,
      { from: 'emp_id', to: 'manager_id' },
      '4>3 5>4',
    ],
    ['id,employee_id,manager_id/7,1,/8,2,1', /--from employee_id --to manager_id/, { from: 2, to: 3 }, '2>1'],
    ['id,name,login,manager/1,Ann,ann,/2,Bob,bob,ann', /--from login --to manager/, { from: 3, to: 4 }, 'bob>ann'],
    ['name,manager_id,manager/ann,,/bob,,ann', /--from name --to manager$/, { from: 1, to: 3 }, 'bob>ann'],
    ['id,start,end,parent/1,a,b,/2,b,c,1', /--from start --to end/, { from: 2, to: 3 }, 'a>b b>c'],
    ['1 2/2 3/x y', /only row of words.*--no-header/, { header: false }, '1>2 2>3 x>y'],
    ['1700000000,1,2/1700000005,2,3/1700000005,3,4', /times.*--from 2 --to 3/, { from: 2, to: 3 }, '1>2 2>3 3>4'],
    [
      'id,employee,manager/1,2,1/2,3,1/3,4,2',
      /--from employee --to manager/,
      { from: 'employee', to: 'manager' },
      '2>1 3>1 4>2',
    ],
    ['1700000000|1800000000|1|2/1700000005|1800000000|3|4', /times.*--from 3 --to 4/, { from: 3, to: 4 }, '1>2 3>4'],
    ['1700000000,1,7/1700000005,2,7/1700000009,2,8', /times.*--from 2 --to 3/, { from: 2, to: 3 }, '1>7 2>7 2>8'],
    ['user_id group_id/ann dev/bob dev', /--header/, { header: true }, 'ann>dev bob>dev'],
    [`boss clerk/${rows(10, () => 'a@x b@x')}`, /--header/, { header: true }, 'a@x>b@x'],
    ['a b ok/b c "x, y"/c d "x, y"', /--from 1 --to 2/, { from: 1, to: 2 }, 'a>b b>c c>d'],
    ['nr,dept_id,chef/a,1,/b,2,a/c,1,b', /--from nr --to chef$/, { from: 'nr', to: 'chef' }, 'b>a c>b'],
    ['1,a,b,kin/2,b,c,kin/3,a,c,work', /--from 2 --to 3$/, { from: 2, to: 3 }, 'a>b a>c b>c'],
    ['ts,head,tail,how/9,a,b,x/9,c,d,y', /--from head --to tail$/, { from: 'head', to: 'tail' }, 'a>b c>d'],
    [
      'stop_id,stop_name,stop_lat,parent_station/1,Van,40.8,/2,Van N,40.8,1/3,Van S,40.8,1',
      /--from stop_id --to parent_station$/,
      { from: 'stop_id', to: 'parent_station' },
      '2>1 3>1',
    ],
    [
      rows(6, (i) => `${10 + i} ${i % 2} ${20 + i}`),
      /triples, or edges with weights.*--from 1 --to 3 --kind 2/,
      { from: 1, to: 3, kind: 2 },
      '10>20 11>21 12>22 13>23 14>24 15>25',
    ],
    ['3/a r b/b r c/c r d', /^(?!.*adjacency).*--header/, { header: true }, 'a>b b>c c>d'],
    ['who how what/a r b/b r c/c r a', /--header/, { header: true }, 'a>b b>c c>a'],
    ['7/1 2/2 3', /--header/, { header: true }, '1>2 2>3'],
    ['Friends/a b/b c', /--null ''.*if it is a title, remove it$/, { nulls: '' }, 'a>b b>c'],
    ['a r b/b r c/d', /--null ''\) with --from 1 --to 3/, { from: 1, to: 3, nulls: '' }, 'a>b b>c'],
    ["source,target/a,['b']/b,['c']", /--split ','/, { split: ',' }, 'a>b b>c'],
    ['role,memberof/a,"{b,c}"/d,{e}/e,{}', /--split ','/, { split: ',', header: true }, 'a>b a>c d>e'],
    ['0.5 1 2/0.7 2 3', /weights.*--from 2 --to 3/, { from: 2, to: 3 }, '1>2 2>3'],
    ['layer,u1,u2/7,1,2/7,2,3', /--from u1 --to u2/, { from: 'u1', to: 'u2' }, '1>2 2>3'],
    ['0,1/a,b/b,c', /column names or an edge/, { header: true }, 'a>b b>c'],
    ['3 2/1 2 7/2 3 7', /numbers of nodes and edges/, { header: true }, '1>2 2>3'],
    ['a - b/b - c', /--from 1 --to 3 --undirected/, { from: 1, to: 3, undirected: true }, 'a>b b>a b>c c>b'],
    ['"from","to"/"a","b"/"b",NA', /--null 'NA'/, { nulls: 'NA' }, 'a>b'],
    ...['None', 'null', 'NaN', '-'].map((word) => [`from,to/a,b/b,${word}`, /--null '/, { nulls: word }, 'a>b']),
    ['from,to/100000,2/3,1e+05', /--null ''/, { nulls: '' }, '100000>2 3>100000'],
    ['name: app/version: 1', /--format adjacency/, { format: 'adjacency' }, 'name>app version>1'],
    ['id,parent,children/1,,2/2,1,', /--from id --to parent$/, { from: 'id', to: 'parent' }, '2>1'],
    ['ann,dev,true/bob,dev,false/cy,dev,true', /--from 1 --to 2$/, { from: 1, to: 2 }, 'ann>dev bob>dev cy>dev'],
    ['nr,vorname,chef/1,Ann,/2,Bob,1', /--from nr --to chef/, { from: 'nr', to: 'chef' }, '2>1'],
    ['1,Ann,Chief,0/2,Bob,Lead,1', /--from 1 --to 4/, { from: 1, to: 4, nulls: 0 }, '2>1'],
    ['1,Ann,/2,Bob,1/3,Cy,2', /--from 1 --to 3$/, { from: 1, to: 3 }, '2>1 3>2'],
    ['a b uses/a c uses/b c needs', /--from 1 --to 2$/, { from: 1, to: 2 }, 'a>b a>c b>c'],
    ['2020-01-01,a,b/2020-01-02,b,c', /--from 2 --to 3/, { from: 2, to: 3 }, 'a>b b>c'],
    [
      'a b 1/b c 2/'.repeat(600) + 'a x c',
      /"c" stands where other rows have a weight/,
      { from: 1, to: 2 },
      'a>b a>x b>c',
    ],
    ['ann owner 17/bob viewer 18/cy owner 19', /triples, or edges with weights/, { kind: 2 }, 'ann>17 bob>18 cy>19'],
    ['1 2 3 2/2 1 3 1/3 1 2 1', /--format adjacency/, { format: 'adjacency' }, '1>2 1>3 2>1 2>3 3>1 3>2'],
    ['a <- b/b <- c', /--from 3 --to 1/, { from: 3, to: 1 }, 'b>a c>b'],
    ['from,to/1,NULL/2,1', /--null 'NULL'/, { nulls: 'NULL' }, '2>1'],
    ['from,to/a,"NULL"/b,NULL', /--format edgelist/, { format: 'edgelist' }, 'a>NULL b>NULL'],
    ['1 NA/2 1', /--null 'NA'/, { nulls: 'NA' }, '2>1'],
    ['from,to/1,1.0/1.0,2', /--format edgelist/, { format: 'edgelist' }, '1.0>2 1>1.0'],
    ['task,deps/a,b+c/b,/c,', /--split '\+'/, { split: '+' }, 'a>b a>c'],
    ['a b c/b c/c', /--format adjacency/, { format: 'adjacency' }, 'a>b a>c b>c'],
    ['g, ann, admin/g, bob, admin', /kind of row.*--from 2 --to 3/, { from: 2, to: 3 }, 'ann>admin bob>admin'],
    ['g, ann, admin', /kind of row.*--from 2 --to 3/, { from: 2, to: 3 }, 'ann>admin'],
    ['cat is_a pet/dog is_a pet', /--from 1 --to 3 --kind 2/, { from: 1, to: 3, kind: 2 }, 'cat>pet dog>pet'],
    ['nr,a,b/1,ann,bob/2,cy,di/3,ed,fay', /--from a --to b/, { from: 'a', to: 'b' }, 'ann>bob cy>di ed>fay'],
    ["task,deps/a,['b']/b,[]", /--split ','/, { split: ',' }, 'a>b'],
    [
      '{"source":["a"],"target":["b"]}',
      /columns of a table.*"json" as the format/,
      { format: 'json' },
      'source>a target>b',
    ],
    ['hub pp a/hub pp b', /--from 1 --to 3/, { from: 1, to: 3 }, 'hub>a hub>b'],
    ['1,10,11/2,11,12/3,10,12', /number the rows.*--from 2 --to 3/, { from: 2, to: 3 }, '10>11 10>12 11>12'],
    ['1,1,2/2,2,3/3,1,3', /number the rows/, { from: 2, to: 3 }, '1>2 1>3 2>3'],
    ['10 pp 20/20 pd 30', /--from 1 --to 3/, { from: 1, to: 3 }, '10>20 20>30'],
    ['p,admin,data/g,ann,admin', /--where 1=g/, { where: { 1: 'g' }, from: 2, to: 3 }, 'ann>admin'],
    [
      'p,admin,data,read/g,ann,admin/g,bob,dev',
      /--from 2 --to 3 --where 1=g/,
      { where: { 1: 'g' }, from: 2, to: 3 },
      'ann>admin bob>dev',
    ],
    ['app log net/net tls dns', /adjacency/, { format: 'adjacency' }, 'app>log app>net net>dns net>tls'],
    ['a b/b c d', /--format adjacency/, { format: 'adjacency' }, 'a>b b>c b>d'],
    ['a,b/c/b,c', /--null ''.*--format adjacency/, { nulls: '' }, 'a>b b>c'],
    ['id,parent/2,1/1', /line 3: .*--null ''/, { nulls: [''] }, '2>1'],
    ['task,needs,days/a,"b, c",1/b,c,2', /--split ','/, { split: ',' }, 'a>b a>c b>c'],
    ["task,deps/a,\"['b', 'c']\"/b,['c']/c,[]", /--split ','/, { split: ',' }, 'a>b a>c b>c'],
    ['task,deps/a,b c/b,c', /--split ' '/, { split: ' ' }, 'a>b a>c b>c'],
    ['id,name,depends_on/1,A,/2,B,1/3,C,1|2', /--split '\|'/, { split: '|' }, '2>1 3>1 3>2'],
    ['from,to/a,a;b', /--format edgelist/, { format: 'edgelist' }, 'a>a;b'],
    ['from,to/1,2/#N/A,3/2,3', /--null '#N\/A'/, { nulls: '#N/A' }, '1>2 2>3'],
    ['1 2/#REF! 3/2 3', /--format edgelist/, { format: 'edgelist' }, '#REF!>3 1>2 2>3'],
    [':START_ID(Person),:END_ID(Film)/1,1', /different types.*--from/, { from: 1, to: 2 }, '1>1'],
  ])('%s', async (text, message, remedy, edges) => {
    expect((await parseError(lines(text))).message).toMatch(message);
    expect(await edgesOf(text, remedy)).toBe(edges);
  });
});

describe('options', () => {
  const TYPED = 'from,to,kind,on/a,b,x,1/b,c,y,1/c,d,z,0/d,e,x,0';
  test.each([
    [TYPED, { where: { kind: ['x', 'y'], on: 1 } }, 'a>b b>c'],
    [TYPED, { where: { 3: 'z' } }, 'c>d'],
    [TYPED, { where: { kind: 'w' } }, ''],
    ['1 2 1/2 3 0/3 4 1', { where: { 3: 1 } }, '1>2 3>4'],
    ['id,parent/1,0/2,1/3,NULL', { nulls: 0 }, '2>1 3>NULL'],
    ['id,parent/100000,/2,1e+05', {}, '2>100000'],
    ['1 2/2 3;4/3 5;6', { split: ';' }, '1>2 2>3 2>4 3>5 3>6'],
    ['Access report/user,role/ann,admin/bob,user', { header: true }, 'ann>admin bob>user'],
    ['2024/name,title,manager/ann,Chief,/bob,Lead,ann', { header: true }, 'bob>ann'],
    ['id,parent/1,NULL', { nulls: [] }, '1>NULL'],
    ['id,parent/1,NULL/2,1', { undirected: true }, '1>2 2>1'],
    ['a b;c/b c;-', { split: ';', nulls: '-' }, 'a>b a>c b>c'],
    ['id,name,parent/1,Ann,NULL/2,Bob,1.0', { names: true }, 'Bob>Ann'],
    [`${rows(1100, (i) => `n${i} r n${i + 1}`)}/a s b/b s c`, { where: { 2: 's' } }, 'a>b b>c'],
    ['a r b/c r d/e r f', { from: 3 }, 'b>a d>c f>e'],
    ['id,name,parent/1,Ann,/2,Bob,1a', { from: 'id', to: 'parent' }, '2>1a'],
    ['id,name,chef/7,Ann,/8,Bob,7/9,Cy,8', { to: 'chef' }, '8>7 9>8'],
  ])('%s with %j', async (text, options, edges) => expect(await edgesOf(text, options)).toBe(edges));

  test.each([
    [TYPED, { where: { sort: 'x' } }, /no column is named "sort"/],
    ['p edge 1 0', { where: { 1: 'e' } }, /where option does not apply .* DIMACS/],
    ['id,name,manager/7,,/8,,ann/9,,bob', {}, /"manager" refers to nothing in "name"/],
    ['ID,Name,Predecessors/1,Dig,/2,Pour,1/3,Build,2FS+2d', {}, /"2FS\+2d" may be an id with more/],
    ['target,weight/a,0.5/b,2', {}, /only one end/],
    ['1 2/2 3/x y/3 NULL', { nulls: 'NULL' }, /only row of words/],
    ['boss,head clerk/ann,x y', { split: ' ' }, /column names or an edge/],
    [',0,1,2/0,0,1,1/1,0,0,1/2,0,0,0', {}, /adjacency matrix/],
    ['a: b/b: c/  c: d', { format: 'adjacency' }, /line 3: expected a node/],
    ['a: b/b: c, [d]', { format: 'adjacency' }, /line 2: expected a node/],
    ['a -> b -> c', { format: 'adjacency' }, /line 1: expected a node/],
    [TYPED, { where: ['x'] }, /where must be an object/],
    [TYPED, { at: 'x' }, /at option does not apply/],
    [TYPED, { names: true }, /needs a row for each node/],
    ['id,name,deps/1,A,2/1,B,3/2,C,', { names: true }, /"1" has two names/],
    ['a b/b c', { kind: 3 }, /column that the kind option gives/],
    [TYPED, { to: [] }, /to must be/],
    [TYPED, { encoding: 'klingon' }, /encoding must be/],
    [TYPED, { nulls: [null] }, /nulls must be/],
  ])('%s with %j is refused', async (text, options, message) => {
    expect((await parseError(lines(text), options)).message).toMatch(message);
  });
});

test.each([
  ['employee_id,manager_id/1,/2,1', {}, 'Read as CSV: columns employee_id → manager_id; 1 root.'],
  ['id,parent/1,NULL/2,NULL', {}, /2 roots\.\nRead as no node: "NULL"/],
  ['from,to,on/a,b,1/b,c,0', { where: { on: 1 } }, /1 row left out by the where option/],
  ['from,to,on/a,b,1', { where: { on: [1, 2] } }, /left out column on\.\nNo row has "2" for "on"/],
  ['a b 1 2/b c 1 2', {}, /left out columns 3, 4/],
  ['from,to,active/a,b,1/b,c,0', {}, /left out column active/],
  ['from,to/a,"b, c"/b,c', {}, /"b, c" looks like a list/],
  ['id,parent/1,0/2,1', {}, /parent 0 has no row.*--null=0/],
  ['from,to/a,x;y/b,a', {}, /"x;y" looks like a list/],
  ['e5e5e5e d4d4d4d c3c3c3c/f6f6f6f a1a1a1a b2b2b2b', {}, /lists of neighbours/],
  ['1 2/#3 4/2 3', {}, /1 comment with the fields of an edge/],
  ['a b c/b c', { from: 1, to: 2 }, /more fields than others.*--format adjacency/],
  ['p edge 2 2/e 1 2', {}, /counts each from both ends/],
])('the notes on %s say what was chosen', async (text, options, note) => {
  expect((await parseWithNotes(lines(text), options)).notes).toMatch(note);
});

test.each([
  ['My own network/from,to/a,b', /1 line of text above/],
  ['boss clerk/ann bob/bob cy', /first row \("boss", "clerk"\) is read as an edge/],
  ['source,target,owner/a,b,c', /columns source → target/],
  ['Source,Target,Type/a,b,Undirected', /both ways/],
  ['% sym unweighted/1 2', /both ways/],
  ['p edge 2 1/e 1 2', /both ways/],
  ['graph { a -- b }', /both ways/],
  ['digraph { a -> b }', /DOT: directed/],
  ['%%MatrixMarket matrix coordinate pattern symmetric/2 2 1/2 1', /both ways/],
])('the choice in %s is told without a terminal too', async (text, note) => {
  expect(await parseWithNotes(lines(text))).toMatchObject({ notes: expect.stringMatching(note), isRoutine: false });
});

test.each(['a b/b c', '1 2/3 4', 'source,target/a,b', 'from,to/a,b', 'p sp 2 1/a 1 2 5'])(
  '%s leaves nothing to choose',
  async (text) => expect((await parseWithNotes(lines(text))).isRoutine).toBe(true),
);

test('a header that comes again in a drawn table is no edge', async () => {
  const { message } = await parseError(lines('| from | to |/|---|---|/| a | b |/| from | to |/| b | c |'));
  expect(message).toMatch(/line 4: .*one table in a file/);
});

describe('tables that a program drew', () => {
  test("DuckDB's empty result has no edges", async () => {
    const text = '┌───────┬───────┐/│  src  │  dst  │/│ int32 │ int32 │/└───────┴───────┘/     0 rows/';
    expect(await parse(lines(text))).toEqual({ nodes: [], edges: [] });
  });

  test.each([
    [
      'psql',
      ' id |  name   | boss /----+---------+------/  1 | Ann Lee |     /  2 | B|b     |    1/  3 | Cy      |    2/(3 rows)//',
    ],
    ['psql, unaligned', 'id|name|boss/1|Ann Lee|/2|Bob|1/3|Cy|2/(3 rows)/'],
    ['psql, in Unicode', ' id │ boss /────┼──────/  1 │     /  2 │    1/  3 │    2/(3 rows)/'],
    [
      'mysql',
      'mysql> select id, boss from t;/+----+------+/| id | boss |/+----+------+/|  1 | NULL |/|  2 |    1 |/|  3 |    2 |/+----+------+/3 rows in set (0.00 sec)//mysql>',
    ],
    ['mysql, with no names', '+---+---+/| 2 | 1 |/| 3 | 2 |/+---+---+/'],
    [
      'sqlite, box',
      '┌────┬──────┐/│ id │ boss │/├────┼──────┤/│ 1  │      │/│ 2  │ 1    │/│ 3  │ 2    │/└────┴──────┘/',
    ],
    ['sqlite, column', 'id  name     boss/--  -------  ----/1   Ann Lee      /2   東京     1   /3            2   /'],
    [
      'sqlcmd',
      'id          boss       /----------- -----------/          1        NULL/          2           1/          3           2//(3 rows affected)/',
    ],
    ['a grid', '+----+------+/| id | boss |/+====+======+/| 2  | 1    |/+----+------+/| 3  | 2    |/+----+------+'],
    ['sqlcmd, trimmed', 'child boss/----- ----/2 1/3 2//(2 rows affected)/'],
    ['sqlcmd, with commas', 'source,target/------,------/2,1/3,2//(2 rows affected)/'],
    [
      'Markdown',
      '# Staff//Who reports to whom, today://```markdown/| id | boss |/|:-|-:|/| 1 |/| 2 | 1 |/| 3 | 2 |/```//Ask Ann.',
    ],
    ['CSV in a fence', '```csv/source,target/2,1/3,2/```/'],
  ])('%s', async (_, text) => {
    const { nodes, edges } = await parse(lines(text));
    expect([nodes.toSorted(), edges]).toEqual([
      ['1', '2', '3'],
      ['2>1', '3>2'],
    ]);
  });

  test.each([
    ['| a | b |/|---|---|/| 1 | 2 |//Next://| c | d |/|---|---|/| 3 | 4 |', /line 7: .*one table in a file/],
    ['| a | b |/|---|---|/| 1 | 2 |//| c | d |/|---|---|/| 3 | 4 |', /one table in a file/],
    ['| a | b |/|---|---|/| 1 | 2 |/| ... | ... |', /was cut/],
    ['+-+-+/|a|b|/+-+-+/|long na...|2|/+-+-+', /was cut/],
    ['+-+-+/|a|b|/+-+-+/|1|2|/+-+-+/only showing top 1 row', /was cut/],
    ['┌───┬───┐/│ a │ b │/├───┼───┤/│ x │ y… │/└───┴───┘', /was cut/],
    ['┌───┬───┐/│ a ┆ b │/╞═══╪═══╡/│ x ┆ y │/└───┴───┘', /save it as CSV/],
    ...[
      '+---+---+/| a | b |/+---+---+/| x | l |/|   | m |/+---+---+/| y | x |/+---+---+',
      '+---+---+/| a | b |/+---+---+/| y | x |/+---+---+/| x | l |/|   | m |/+---+---+',
      'a   b/--  ---/x   l/    m//y   x',
    ].map((text) => [
      text.replace(/ [blm]/g, (cell) => cell.padEnd(61, cell[1])).replaceAll('---', '-'.repeat(60)),
      /wrapped/,
    ]),
    ['a | b/--+--/111 | 2 | 3 | 4', /line 3: expected 2 cells/],
  ])('%s is refused', async (text, message) => expect((await parseError(lines(text))).message).toMatch(message));
});

describe('lists of neighbours', () => {
  test.each([
    ['a: b c/b: c/c:', {}],
    ['a: b, c/b: c', {}],
    ['a: b/b: c/a: c', {}],
    ['a -> b, c/b -> c', { format: 'adjacency' }],
    ['# made by hand/a;b;c/b;c;', { format: 'adjacency' }],
    ['node,first,second/a,b,c/b,"c",NULL', { format: 'adjacency', header: true, nulls: 'NULL' }],
    ['a b/a c/b c', { format: 'adjacency' }],
    ['a,b,c/b/c/b,c/c', { format: 'adjacency' }],
  ])('%s with %j', async (text, options) => {
    expect(await parse(lines(text), options)).toEqual({ nodes: ['a', 'b', 'c'], edges: ['a>b', 'a>c', 'b>c'] });
  });

  test("git's history, in which the first merge is far down", async () => {
    const hash = (i) => `abc${i.toString(16).padStart(37, '0')}`;
    const graph = await parse(lines(rows(2000, (i) => [i, i + 1, ...(i === 1900 ? [1990] : [])].map(hash).join(' '))));
    expect([graph.nodes.length, graph.edges.length]).toEqual([2001, 2001]);
  });

  test.each([' ', ','])('a row may have any number of nodes, with %j between them', async (mark) => {
    const text = Array.from({ length: 33_000 }, (_, i) => i).join(mark);
    expect((await parse(`${text}\n7${mark}8`, { format: 'adjacency' })).edges).toHaveLength(33_000);
  });
});

test.each([
  ['% made by igraph/*Vertices 2/1 "a"/2 "b"/*Arcs/1 2', /Pajek.*read_pajek/],
  ['# a graph/Creator "x"/graph/[/ node [ id 1 ]/]', /GML.*gml2gv/],
  ['nodedef>name VARCHAR,label VARCHAR/a,Ann/b,Bob/edgedef>node1 VARCHAR,node2 VARCHAR/a,b', /GDF.*edgedef/],
  ['ontology: ex//[Term]/id: EX:1', /OBO.*awk/],
  ['% a mesh/3 2 1/2 7/1 7 3 9/2 9', /METIS.*awk/],
  ['5 5/2 5/1 3/2 4/3 5/4 1', /METIS/],
  ['<?xml version="1.0"?>/<svg>', /neither GraphML nor GEXF/],
])('%s is named in its refusal', async (text, message) =>
  expect((await parseError(lines(text))).message).toMatch(message),
);

test('pairs keep their order, their repeats and their spelling', async () => {
  const read = (text) => readPairs({ name: 'f', size: undefined, chunks: [Buffer.from(text)] });
  const { labels, sources, targets } = await read('from,to\nb,NULL,x\n# no pair\n"a,1",2.0\nb,NULL\n');
  const pairs = [...sources].map((source, i) => `${labels.at(source)}>${labels.at(targets[i])}`);
  expect(pairs).toEqual(['from>to', 'b>NULL', 'a,1>2.0', 'b>NULL']);
  expect((await read('')).sources).toHaveLength(0);
  await expect(read('a b\nc\n')).rejects.toThrow(/line 2: expected two nodes/);
});
