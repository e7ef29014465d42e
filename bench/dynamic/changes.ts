// What single changes and snapshots cost the event loop, and whether memory stays flat under churn.
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { DynamicGraph } from 'bitwalk';
import { formatTable, formatTime } from '../harness.js';
import { requireSame } from '../report.js';
import { heldBytes } from './workloads.js';

const USERS = 1e6;
/** A prime, so that its multiples visit every user in a scattered order. */
const SCATTER = 611_953;
const CHURN_ROUNDS = 10;
const CHURN_USERS = 100_000;

export interface Stall {
  work: string;
  /** In milliseconds. */
  mean: number;
  longest: number;
}

/** Times each change by itself. The labels are made as it goes, so the collector's pauses are in the figures too. */
function timeEach(work: string, count: number, change: (i: number) => boolean): Stall {
  const start = performance.now();
  let [last, longest, changed] = [start, 0, 0];
  for (let i = 0; i < count; i++) {
    changed += Number(change(i));
    const now = performance.now();
    longest = Math.max(longest, now - last);
    last = now;
  }
  requireSame(work, changed, count);
  return { work, mean: (last - start) / count, longest };
}

async function timeSnapshot(live: DynamicGraph): Promise<Stall> {
  const delays = monitorEventLoopDelay({ resolution: 1 });
  delays.enable();
  await sleep(5);
  const { edgeCount } = live;
  const start = performance.now();
  const pending = live.snapshotAsync();
  let added = 0;
  const changes = setInterval(() => live.addEdge(`late:${added++}`, 'everyone'), 1);
  const snapshot = await pending;
  const mean = performance.now() - start;
  clearInterval(changes);
  await sleep(5);
  delays.disable();
  requireSame('the snapshot', snapshot.edgeCount, edgeCount);
  return { work: 'snapshotAsync, while edges are added', mean, longest: delays.max / 1e6 };
}

export async function benchStalls(): Promise<Stall[]> {
  // Collecting what start-up left behind is no cost of a change.
  heldBytes();
  await sleep(500);
  const live = new DynamicGraph();
  const user = (i: number): string => `user:${(i * SCATTER) % USERS}`;
  const stalls = [
    timeEach('add 10⁶ nodes, each with an edge to one hub', USERS, (i) => live.addEdge(`user:${i}`, 'everyone')),
    timeEach('add an edge from a second hub to each, scattered', USERS, (i) => live.addEdge('admin', user(i))),
    timeEach('add and remove the edge between the hubs', 1e5, (i) =>
      live[i % 2 ? 'removeEdge' : 'addEdge']('admin', 'everyone'),
    ),
    await timeSnapshot(live),
    timeEach('remove edges of a hub, scattered', 1e5, (i) => live.removeEdge(user(i), 'everyone')),
    timeEach('remove the two hubs', 2, (i) => live.removeNode(['admin', 'everyone'][i])),
    timeEach('remove the other nodes', USERS, (i) => live.removeNode(user(i))),
  ];
  const rows = stalls.map(({ work, mean, longest }) => [work, formatTime(mean), formatTime(longest)]);
  console.log(formatTable(['change', 'mean', 'longest stall'], rows));
  return stalls;
}

/** In each round every user leaves and a new one comes, and so does the group that they are all in. */
export function benchChurn(): number[] {
  const before = heldBytes();
  const live = new DynamicGraph();
  const bytes: number[] = [];
  for (let round = 0, id = 0; round < CHURN_ROUNDS; round++) {
    live.removeNode(`everyone:${round - 1}`);
    for (let i = 0; i < CHURN_USERS; i++, id++) {
      live.removeNode(`user:${id - CHURN_USERS}`);
      for (const group of [`everyone:${round}`, `group:${id % 997}`, `group:${id % 89}`])
        live.addEdge(`user:${id}`, group);
      live.removeEdge(`user:${id - 500}`, `group:${(id - 500) % 89}`);
    }
    bytes.push(heldBytes() - before);
  }
  console.log(
    `MB after each renewal of ${CHURN_USERS} nodes: ${bytes.map((held) => (held / 1e6).toFixed(1)).join(', ')}`,
  );
  return bytes;
}
