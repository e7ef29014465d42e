// Checks and lists on the shared drive, as a DynamicGraph and by label.
import { DynamicGraph, Graph } from 'bitwalk';
import { heldBytes } from '../dynamic/workloads.js';
import { formatBytes, race, takeTurns, type Timing } from '../harness.js';
import { type Comparison, requireSame } from '../report.js';
import { ByHand, drive, VIEWS } from './drive.js';
import { InSqlite } from './peers.js';

type Contenders<Question> = Record<string, (question: Question) => unknown>;

const sizeOf = (answer: unknown): number =>
  Array.isArray(answer) ? answer.length : answer instanceof Object ? (answer as Set<unknown>).size : Number(answer);

/** The time of one question, over a list of them to which all the contenders must give answers of the same sizes. */
async function compare<Question>(
  work: string,
  questions: readonly Question[],
  contenders: Contenders<Question>,
): Promise<Comparison> {
  const entries = Object.entries(contenders);
  requireSame(work, ...entries.map(([, ask]) => questions.map((question) => sizeOf(ask(question))).join()));
  const timings = await race(Object.fromEntries(entries.map(([name, ask]) => [name, () => questions.forEach(ask)])));
  const each = ({ median, min, max }: Timing): Timing => ({
    median: median / questions.length,
    min: min / questions.length,
    max: max / questions.length,
  });
  return { work, timings: Object.fromEntries(Object.entries(timings).map(([name, timing]) => [name, each(timing)])) };
}

async function slowestHundredth<Question>(
  work: string,
  questions: readonly Question[],
  contenders: Contenders<Question>,
): Promise<Comparison> {
  const percentile = (ask: (question: Question) => unknown): number => {
    const times = Float64Array.from(questions, (question) => {
      const start = performance.now();
      ask(question);
      return performance.now() - start;
    });
    return times.sort()[Math.floor(0.99 * times.length)];
  };
  const samplers = Object.entries(contenders).map(([name, ask]) => [name, () => percentile(ask)] as const);
  return { work, timings: await takeTurns(Object.fromEntries(samplers), 7, 0) };
}

export async function benchPermissions(
  scale: number,
  withSqlite: boolean,
): Promise<{ rows: Comparison[]; growth: number[] }> {
  const { triples, questions, documents } = drive(scale);
  const live = new DynamicGraph(Graph.fromTriples(triples));
  const [hand, sqlite] = [new ByHand(triples), withSqlite ? new InSqlite(triples) : undefined];
  const views = live.pattern(VIEWS);
  const { plain, allowed } = live.rules({
    plain: 'member/plain | (viewer|editor)/parent*',
    allowed: 'plain but not blocked',
  });
  const users = questions.slice(0, 200).map(([user]) => user);
  const lists = users
    .slice(0, 20)
    .map((user, i) => ({ user, among: questions.slice(1000 * i, 1000 * (i + 1)).map(([, document]) => document) }));
  const allDocuments = live.nodeSet(documents);

  type Pair = [string, string];
  const checks: Contenders<Pair> = {
    bitwalk: ([user, document]) => views.has(user, document),
    'by hand': ([user, document]) => hand.has(user, document),
    ...(sqlite && { SQLite: ([user, document]: Pair) => sqlite.has(user, document) }),
  };
  const rows = [
    await compare('A check', questions, checks),
    await slowestHundredth('A check, at the 99th percentile', questions, checks),
    await compare('A check, by the same pattern as a recursive rule', questions, {
      ...checks,
      bitwalk: ([user, document]) => plain.has(user, document),
    }),
    await compare('Filtering 1,000 documents', lists, {
      bitwalk: ({ user, among }) => views.targets(user, { among }),
      'by hand': ({ user, among }) => [...new Set(hand.filter(user, among))],
    }),
    await compare("A user's first 50 documents", users, {
      bitwalk: (user) => views.targets(user, { among: allDocuments, limit: 50 }),
      ...(sqlite && { SQLite: (user: string) => sqlite.firstDocuments(user, 50) }),
    }),
    await compare('A check, `but not blocked`', questions, {
      bitwalk: ([user, document]) => allowed.has(user, document),
      'by hand': ([user, document]) => hand.allows(user, document),
      ...(sqlite && { SQLite: ([user, document]: Pair) => sqlite.allows(user, document) }),
    }),
    await compare('Filtering 1,000 documents, `but not blocked`', lists, {
      bitwalk: ({ user, among }) => allowed.targets(user, { among }),
      'by hand': ({ user, among }) => [...new Set(hand.filterAllowed(user, among))],
    }),
    await compare('All that a user may see, as a set', users.slice(0, 3), {
      bitwalk: (user) => allowed.targetSet(user),
      'by hand': (user) => hand.allAllowed(user),
    }),
  ];

  // A change after every hundredth check: a user comes, with a group and a block, and an earlier one goes.
  const held: number[] = [];
  for (let i = 0; i <= 1_250_000; i++) {
    const [user, document] = questions[i % questions.length];
    allowed.has(user, document);
    if (i % 100 === 0) {
      live.apply([
        { add: [`new:${i}`, 'g:0'], kind: 'member' },
        { add: [`new:${i}`, document], kind: 'blocked' },
        { removeNode: `new:${i - 10_000}` },
      ]);
    }
    // The first stretch is left out, since the collector frees the other contenders during it.
    if (i > 0 && i % 250_000 === 0) held.push(heldBytes());
  }
  const growth = held.map((bytes) => bytes - held[0]);
  console.log(
    `Over a million checks with 1% changes, memory changed by ${growth.map((bytes) => (bytes < 0 ? '-' : '') + formatBytes(Math.abs(bytes))).join(', ')}`,
  );
  return { rows, growth };
}
