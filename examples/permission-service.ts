// A small permission service. It keeps its state in FOLDER, and asks nobody who they are, so it listens on loopback only.
//
//   npx tsx examples/permission-service.ts FOLDER [FILE] [PORT]
//   curl 'http://127.0.0.1:8080/check?user=bo&may=view&object=roadmap'
//   curl 'http://127.0.0.1:8080/explain?user=bo&may=view&object=salaries'
//   curl 'http://127.0.0.1:8080/list?user=ann&may=view&limit=2'          then add &after=, with the answer's `next`
//   curl --json '[{"add":["design","di"],"kind":"member"}]' http://127.0.0.1:8080/changes
//   curl -X POST http://127.0.0.1:8080/rebuild                           reads FILE again
//   curl -T edges.csv http://127.0.0.1:8080/graph                        reads the body instead
//   curl http://127.0.0.1:8080/memberships                               counts them all, in the background
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import type { NodeSet } from 'bitwalk';
import { PermissionStore, refusal } from './permission-store.js';

const [folder, file = new URL('drive.csv', import.meta.url), port = '8080'] = process.argv.slice(2);
if (!folder) {
  console.error('Name a folder for the state of the service: permission-service.ts FOLDER [FILE] [PORT]');
  process.exit(1);
}

/** What is granted or denied to this node holds for every user. */
const ANYONE = 'anyone';
/** A user or an object that no edge names is no error. */
const LENIENT = { ignoreUnknown: true };
const LARGEST_PAGE = 1000;
const LARGEST_BATCH_BYTES = 2 ** 20;
const STATUS_OF_CODE = new Map([
  ['BITWALK_UNKNOWN_NODE', 400],
  ['BITWALK_BAD_FILE', 422],
  ['BITWALK_AMBIGUOUS_FILE', 422],
]);

const store = await PermissionStore.open(folder, file);

/** A page's `next` names its last node and its graph, since after a rebuild or a restart it could skip or repeat. */
function pageOf(objects: NodeSet<string>, query: URLSearchParams): object {
  const limit = Number(query.get('limit') ?? 100);
  if (!Number.isInteger(limit) || limit < 1 || limit > LARGEST_PAGE) {
    throw refusal(400, `The limit is a whole number from 1 to ${LARGEST_PAGE}.`);
  }
  const [after, { id }] = [query.get('after'), store.live];
  if (after !== null && !after.startsWith(id)) throw refusal(410, 'The graph was replaced; list from the start again.');
  const page = objects.page({ limit, after: after?.slice(id.length) });
  return { objects: page, total: objects.size, next: page.length < limit ? null : id + page[limit - 1] };
}

function ask(route: string, query: URLSearchParams): object {
  const given = (name: string): string => {
    const [value, ...more] = query.getAll(name);
    if (!value || more.length > 0) throw refusal(400, `Give ${name} once.`);
    return value;
  };
  const { rules } = store.live;
  const rule = rules[given('may') as keyof typeof rules];
  if (!rule) throw refusal(400, `A user may ${Object.keys(rules).join(' or ')}.`);
  const names = [given('user'), ANYONE];
  if (route === 'GET /check') return { allowed: rule.has(given('object'), names, LENIENT) };
  if (route === 'GET /explain') return rule.explain(given('object'), names, LENIENT);
  return pageOf(rule.sourceSet(names, LENIENT), query);
}

async function answer(request: IncomingMessage, signal: AbortSignal): Promise<object> {
  const { pathname, searchParams } = new URL(request.url ?? '/', 'http://localhost');
  const route = `${request.method} ${pathname}`;
  // A browser lets any web page post to loopback.
  if (request.headers.origin !== undefined) throw refusal(403, 'Web pages may not use this service.');
  switch (route) {
    case 'GET /check':
    case 'GET /explain':
    case 'GET /list':
      return ask(route, searchParams);
    case 'POST /changes':
      if (Number(request.headers['content-length'] ?? Infinity) > LARGEST_BATCH_BYTES) {
        throw refusal(413, `A batch needs a content-length of at most ${LARGEST_BATCH_BYTES}.`);
      }
      return { changed: store.change(await json(request).catch(() => undefined)) };
    case 'POST /rebuild':
    case 'PUT /graph':
      await (route === 'PUT /graph' ? store.rebuild(request, signal) : store.rebuild(file));
      return { nodes: store.live.graph.nodeCount, edges: store.live.graph.edgeCount };
    case 'GET /memberships': {
      const members = (await store.live.graph.snapshotAsync({ signal })).pattern('member+', { kinds: ['member'] });
      return { memberships: (await members.relationAsync({ signal })).count() };
    }
    default:
      throw refusal(404, 'Use GET /check, /explain, /list or /memberships, POST /changes or /rebuild, or PUT /graph.');
  }
}

const server = createServer((request, response) => {
  // Work for a client that has gone is stopped.
  const gone = new AbortController();
  response.on('close', () => response.writableFinished || gone.abort());
  const send = (status: number, body: object): void =>
    void response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
  answer(request, gone.signal).then(
    (body) => send(200, body),
    ({ status, code = '', message }: Error & { status?: number; code?: string }) =>
      send(status ?? STATUS_OF_CODE.get(code) ?? 500, { error: message }),
  );
});
server.listen(Number(port), '127.0.0.1', () => {
  console.log(`Listening on http://127.0.0.1:${(server.address() as AddressInfo).port}`);
});
