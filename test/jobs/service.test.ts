import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { scratchFolder } from '../io/scratch.js';

const { file } = scratchFolder();
const edges = file('edges.csv', readFileSync('examples/drive.csv'));
const csv = (...rows) => ['source,kind,target', ...rows, ''].join('\n');
/** An editor's way of saving: whoever has the old file open goes on reading that. */
const replaceFile = (text) => renameSync(file('draft.csv', text), edges);
let service, origin;

async function start() {
  service = spawn(process.execPath, ['--import', 'tsx', 'examples/permission-service.ts', file('state'), edges, '0'], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  [origin] = /http:\S+/.exec(await Promise.race([once(service.stdout, 'data'), once(service, 'exit')]));
}

async function crash() {
  service.kill('SIGKILL');
  await once(service, 'exit');
}

beforeAll(start);
afterAll(crash);

async function ask(route, body?) {
  const [method, path] = route.split(' ');
  const response = await fetch(origin + path, { method, body });
  return [response.status, await response.json()];
}

const may = async (user, action, object) =>
  (await ask(`GET /check?user=${user}&may=${action}&object=${object}`))[1].allowed;
const viewers = async (object, users) => (await Promise.all(users.map((user) => may(user, 'view', object)))).join();
const change = (...batch) => ask('POST /changes', JSON.stringify(batch));
const grant = (object, user) => ({ add: [object, user], kind: 'viewer' });
const revoke = (object, user) => ({ remove: [object, user], kind: 'viewer' });
const list = (user, after?) =>
  ask(`GET /list?${new URLSearchParams({ user, may: 'view', limit: '2', ...(after && { after }) })}`);

/** Starts a rebuild from an upload, which lasts until the result is called. */
async function holdRebuild(text) {
  const upload = request(`${origin}/graph`, { method: 'PUT', headers: { expect: '100-continue' } });
  await once(upload, 'continue');
  return async () => json((await once(upload.end(text), 'response'))[0]);
}

test('the example service checks, explains and counts', async () => {
  expect(await viewers('roadmap', ['ann', 'bo', 'stranger'])).toBe('true,true,false');
  expect(await viewers('salaries', ['ann', 'bo'])).toBe('true,false');
  expect([await may('ann', 'edit', 'roadmap'), await may('bo', 'edit', 'roadmap')]).toEqual([true, false]);
  expect([await may('stranger', 'view', 'handbook'), await may('ann', 'view', 'unknown')]).toEqual([true, false]);
  const explain = async (query) => (await ask(`GET /explain?${query}`))[1];
  expect((await explain('user=ann&may=edit&object=roadmap')).edges.join(' ')).toBe(
    'roadmap,parent,projects projects,editor,ann',
  );
  expect(await explain('user=bo&may=view&object=salaries')).toMatchObject({
    holds: false,
    denial: { reason: 'blocked', node: 'salaries' },
  });
  expect(await ask('GET /memberships')).toEqual([200, { memberships: 6 }]);
  for (const query of ['user=bo&may=view', 'user=bo&may=constructor&object=a', 'user=a&user=b&may=view&object=a']) {
    expect((await ask(`GET /check?${query}`))[0]).toBe(400);
  }
  expect((await ask('GET /list?user=bo&may=view&limit=0'))[0]).toBe(400);
  expect((await ask('GET /'))[0]).toBe(404);
});

test('pages go on through changes, and say so when the graph has been replaced', async () => {
  const [, first] = await list('ann');
  expect(first).toMatchObject({ objects: ['projects', 'roadmap'], total: 4 });
  await change({ add: ['roadmap', 'anyone'], kind: 'blocked' }, grant('memo', 'ann'));
  const [, second] = await list('ann', first.next);
  expect(second.objects).toEqual(['salaries', 'handbook']);
  expect(await list('ann', second.next)).toEqual([200, { objects: ['memo'], total: 4, next: null }]);
  await change({ remove: ['roadmap', 'anyone'], kind: 'blocked' }, revoke('memo', 'ann'));
  await ask('POST /rebuild');
  expect((await list('ann', first.next))[0]).toBe(410);
});

test('a batch with one bad change makes none', async () => {
  const ends = ['a', 'b'];
  const faults = [{ add: ends, kind: 'bloked' }, { add: ends }, { ...grant(...ends), remove: ends }, grant(1, 2), null];
  for (const fault of faults) expect((await change(grant('memo', 'bo'), fault))[0]).toBe(400);
  expect((await ask('POST /changes', '[{'))[0]).toBe(400);
  expect((await change(grant('memo', 'bo'), grant('x'.repeat(2 ** 20), 'bo')))[0]).toBe(413);
  const fromPage = { method: 'POST', headers: { origin }, body: JSON.stringify([grant('memo', 'bo')]) };
  expect((await fetch(`${origin}/changes`, fromPage)).status).toBe(403);
  expect(await may('bo', 'view', 'memo')).toBe(false);
});

test('it keeps its graph if the new file is bad, or cannot be saved', async () => {
  replaceFile(csv('doc,viewer,ann'));
  expect(await ask('POST /rebuild')).toEqual([200, { nodes: 2, edges: 1 }]);
  rmSync(edges);
  expect((await ask('POST /rebuild'))[0]).toBe(500);
  for (const text of [
    '\0\0\0\x01',
    'doc bo\n',
    csv('doc,viewer,bo', 'doc,bloked,bo'),
    csv('doc,viewer,bo', 'doc,,bo'),
  ]) {
    expect((await ask('PUT /graph', text))[0], text).toBe(422);
  }
  rmSync(file('state/graph-drafts'), { recursive: true });
  expect((await ask('PUT /graph', csv('doc,viewer,bo')))[0]).toBe(500);
  mkdirSync(file('state/graph-drafts'));
  expect(await viewers('doc', ['ann', 'bo'])).toBe('true,false');
});

test('an edge that leaves the file during a rebuild is gone when the next rebuild answers', async () => {
  const filler = Array.from({ length: 100_000 }, (_, i) => `${i},parent,${i + 1}`).join('\n');
  replaceFile(csv('doc,viewer,ann', filler));
  const early = ask('POST /rebuild');
  await sleep(50);
  replaceFile(csv('doc,viewer,bo'));
  expect((await ask('POST /rebuild'))[0]).toBe(200);
  expect(await viewers('doc', ['ann', 'bo'])).toBe('false,true');
  await early;
  expect(await viewers('doc', ['ann', 'bo'])).toBe('false,true');
});

test('changes show at once, and outlast rebuilds until the file agrees with them', async () => {
  replaceFile(csv('doc,viewer,ann'));
  await ask('POST /rebuild');
  const finish = await holdRebuild(csv('doc,viewer,ann'));
  expect(await change(revoke('doc', 'ann'), grant('doc', 'bo'), grant('doc', 'bo'))).toEqual([200, { changed: 2 }]);
  for (const step of [() => {}, finish, () => ask('POST /rebuild')]) {
    await step();
    expect(await viewers('doc', ['ann', 'bo'])).toBe('false,true');
  }
  await ask('PUT /graph', csv('doc,viewer,bo'));
  await ask('POST /rebuild');
  expect(await viewers('doc', ['ann', 'bo'])).toBe('true,false');
});

test('after a crash it has the latest rebuild, not the slowest, and every confirmed change', async () => {
  const users = ['slow', 'ann', 'bo', 'cy', 'di', 'torn'];
  const finish = await holdRebuild(csv('doc,viewer,slow'));
  await ask('PUT /graph', csv('doc,viewer,ann', 'doc,viewer,bo'));
  expect(await finish()).toEqual({ nodes: 3, edges: 2 });
  expect(readdirSync(file('state/graph-drafts'))).toEqual([]);
  await change(revoke('doc', 'bo'), grant('doc', 'cy'), revoke('doc', 'di'));
  await crash();
  rmSync(edges);
  appendFileSync(file('state/changes.jsonl'), `[${JSON.stringify(grant('doc', 'torn'))},`);
  await start();
  expect(await viewers('doc', users)).toBe('false,true,false,true,false,false');
  await change(revoke('doc', 'ann'));
  await crash();
  await start();
  // Revoking di changed nothing then, but still overrides a file that grants it.
  await ask('PUT /graph', csv('doc,viewer,ann', 'doc,viewer,bo', 'doc,viewer,di'));
  expect(await viewers('doc', users)).toBe('false,false,false,true,false,false');
});
