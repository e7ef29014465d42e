// Runs the example service for minutes under questions, changes, aborted jobs and stalled uploads, on loopback.
// Every answer is held against a naive model. `npm run test:long` runs it; BITWALK_SOAK_SECONDS sets its length.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { seeded } from '../helpers/models.js';
import { scratchFolder } from '../io/scratch.js';

const SECONDS = Number(process.env.BITWALK_SOAK_SECONDS ?? (process.env.BITWALK_HUGE_TESTS ? 120 : 0));
/** The service is left to rest, and is measured, after each. The first warms it up. */
const SPELLS = 6;
/** No edge joins two islands, so clients that keep to their own can all change the graph at once, and know it. */
const [ISLANDS, ISLAND_NODES, CLIENTS] = [200, 100, 4];
const NODES = ISLANDS * ISLAND_NODES;
/** More than the service could hold threads for. */
const STALLED_UPLOADS = 9;
/** An upload reaches a thread only after 4 MiB. */
const PADDING = `#${'-'.repeat(1022)}\n`.repeat(4500);

const { seed } = fc.readConfigureGlobal();
const random = seeded(seed);
const below = (n) => Math.floor(random() * n);
const { file } = scratchFolder();

/** Nodes are groups, and these edges lead to their members. Each has a document that it views, and another is blocked from. */
class Model {
  successors = Array.from({ length: NODES }, () => new Set());
  blocked = Array.from({ length: NODES }, (_, node) => nodeBeside(node, 1 + below(ISLAND_NODES - 1)));
  edgeCount = 2 * NODES;

  set(from, to, present) {
    const changed = this.successors[from].has(to) !== present;
    this.successors[from][present ? 'add' : 'delete'](to);
    if (changed) this.edgeCount += present ? 1 : -1;
    return changed;
  }

  reachedFrom(from) {
    const reached = new Set(this.successors[from]);
    for (const node of reached) for (const next of this.successors[node]) reached.add(next);
    return reached;
  }

  mayView(user, node) {
    const isIn = (group) => group === user || this.reachedFrom(group).has(user);
    return isIn(node) && !isIn(this.blocked[node]);
  }

  pairCount() {
    return this.successors.reduce((sum, _, node) => sum + this.reachedFrom(node).size, 0);
  }
}

const nodeBeside = (node, steps = below(ISLAND_NODES)) =>
  node - (node % ISLAND_NODES) + ((node + steps) % ISLAND_NODES);

async function startService(path) {
  const flags = ['--expose-gc', '--import', 'tsx', '--import', './test/jobs/soak-probe.js'];
  const child = spawn(process.execPath, [...flags, 'examples/permission-service.ts', file('state'), path, '0'], {
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const service = { stderr: '' };
  child.stderr.on('data', (text) => (service.stderr += text));
  const [origin] = /http:\S+/.exec(await once(child.stdout, 'data'));

  /** Begins a request. Its `answer` is the status and the body, or 'gone' if the connection was dropped. */
  function begin(method, path) {
    const outgoing = request(origin + path, { method, agent: false }).on('error', () => {});
    const answer = once(outgoing, 'response')
      .then(async ([response]) => [response.statusCode, await json(response)])
      .catch(() => 'gone');
    return { outgoing, answer };
  }
  function ask(method, path, body?) {
    const { outgoing, answer } = begin(method, path);
    outgoing.end(body);
    return answer;
  }
  async function measure() {
    child.send('measure');
    return (await once(child, 'message'))[0];
  }
  return Object.assign(service, { begin, ask, measure });
}

test.runIf(SECONDS > 0)(`the example service lasts (seed ${seed})`, { timeout: 0 }, async () => {
  const model = new Model();
  const edges = Array.from({ length: 1.5 * NODES }, (_, i) => [i % NODES, nodeBeside(i % NODES)]);
  for (const [from, to] of edges) model.set(from, to, true);
  const text = [
    'source,kind,target\n',
    ...edges.map(([group, member]) => `${group},member,${member}\n`),
    ...model.blocked.map((blocked, node) => `doc${node},viewer,${node}\ndoc${node},blocked,${blocked}\n`),
  ].join('');
  // The service remembers each edge that was edited, so a fixed few are: half from the file, and half new.
  const editable = edges.slice(0, NODES).flatMap(([from, to]) =>
    from % 20
      ? []
      : [
          [from, to],
          [from, nodeBeside(from)],
        ],
  );
  const service = await startService(file('edges.csv', text));
  const { ask, begin } = service;
  const done = { yes: 0, no: 0, changes: 0, rebuilds: 0, counts: 0, abortedCounts: 0, stalledUploads: 0 };

  async function question(from) {
    const to = nodeBeside(from);
    const allowed = model.mayView(to, from);
    expect(await ask('GET', `/check?user=${to}&may=view&object=doc${from}`)).toEqual([200, { allowed }]);
    done[allowed ? 'yes' : 'no']++;
  }

  async function whileBusy(work, step) {
    let busy = true;
    const clients = Array.from({ length: CLIENTS }, async (_, client) => {
      const own = editable.filter(([from]) => Math.floor(from / ISLAND_NODES) % CLIENTS === client);
      while (busy) await step(own[below(own.length)]);
    });
    await Promise.all([work.finally(() => (busy = false)), ...clients]);
  }

  async function changeDuringRebuilds() {
    let [fewest, most] = [model.edgeCount, model.edgeCount];
    const rebuilds = Promise.all([ask('POST', '/rebuild'), ask('PUT', '/graph', gzipSync(text, { level: 1 }))]);
    await whileBusy(rebuilds, async ([from, to]) => {
      const present = random() < 0.5;
      const changed = model.set(from, to, present);
      [fewest, most] = [Math.min(fewest, model.edgeCount), Math.max(most, model.edgeCount)];
      const batch = [{ [present ? 'add' : 'remove']: [`${from}`, `${to}`], kind: 'member' }];
      expect(await ask('POST', '/changes', JSON.stringify(batch))).toEqual([200, { changed: Number(changed) }]);
      done.changes++;
      await question(from);
    });
    // Each client may have one change under way when a rebuild counts the edges.
    const edges = expect.toSatisfy((count) => count >= fewest - CLIENTS && count <= most + CLIENTS);
    expect(await rebuilds).toEqual(Array(2).fill([200, { nodes: 2 * NODES, edges }]));
    done.rebuilds += 2;
  }

  /** One count is waited for. The others are dropped at any moment of their life, which is about that long. */
  async function countPairs() {
    const expected = [200, { memberships: model.pairCount() }];
    const began = performance.now();
    expect(await ask('GET', '/memberships')).toEqual(expected);
    const life = performance.now() - began;
    done.counts++;
    const drop = async () => {
      const { outgoing, answer } = begin('GET', '/memberships');
      outgoing.end();
      await sleep(random() * 2 * life);
      outgoing.destroy();
      if ((await answer) === 'gone') done.abortedCounts++;
      else expect(await answer).toEqual(expected);
    };
    await Promise.all(Array.from({ length: 4 }, drop));
  }

  async function stall() {
    const upload = begin('PUT', '/graph');
    const cut = text.indexOf('\n', below(text.length)) + 1;
    await new Promise((written) => upload.outgoing.write(text.slice(0, cut) + PADDING, written));
    return { ...upload, rest: text.slice(cut) };
  }

  /** Half a graph must never go into use, which the answers that follow would show. */
  async function endUpload({ outgoing, answer, rest }) {
    const ending = done.stalledUploads++ % 3;
    if (ending === 0) outgoing.destroy();
    else outgoing.end(ending === 1 ? rest : 'oops\n');
    const whole = [200, { nodes: 2 * NODES, edges: model.edgeCount }];
    expect(await answer).toEqual(['gone', whole, [422, { error: expect.stringContaining('line') }]][ending]);
  }

  const atRest = [];
  for (let spell = 0; spell < SPELLS; spell++) {
    const stalled = await Promise.all(Array.from({ length: STALLED_UPLOADS }, stall));
    const ends = performance.now() + (1000 * SECONDS) / SPELLS;
    while (performance.now() < ends) {
      await changeDuringRebuilds();
      await whileBusy(Promise.all([countPairs(), endUpload(stalled.shift())]), ([from]) => question(from));
      stalled.push(await stall());
    }
    await Promise.all(stalled.map(endUpload));
    const resting = async () => {
      const state = await service.measure();
      expect(state.workers, 'threads left over').toBe(0);
      return state;
    };
    atRest.push(await vi.waitFor(resting, { timeout: 20_000, interval: 1000 }));
  }

  console.log(done);
  console.table(atRest);
  const [, warm] = atRest;
  const last = atRest.at(-1);
  expect(Object.keys(done).filter((kind) => done[kind] === 0)).toEqual([]);
  expect(service.stderr).toBe('');
  expect([last.threads, last.descriptors]).toEqual([warm.threads, warm.descriptors]);
  // One graph takes several MB, and so does one upload, so keeping any of them would show.
  expect(last.held - warm.held).toBeLessThan(2e6);
  // What the allocator keeps comes and goes, so the lower of two rests is compared.
  expect(Math.min(last.rss, atRest.at(-2).rss)).toBeLessThan(1.25 * Math.max(warm.rss, atRest[2].rss));
});
