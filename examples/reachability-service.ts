// A small reachability service. It answers from the last closure while it builds the next in the background.
//
//   npx tsx examples/reachability-service.ts [FILE] [PORT]
//   curl 'http://127.0.0.1:8080/reaches?from=git&to=libc6'
//   curl -X POST http://127.0.0.1:8080/rebuild
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { type BitwalkError, readGraph, type Relation } from 'bitwalk';

const [file = new URL('debian-depends.csv.gz', import.meta.url), port = '8080'] = process.argv.slice(2);

async function build(): Promise<Relation> {
  return (await readGraph(file)).closureAsync();
}

let closure = await build();
let rebuilding: Promise<Relation> | undefined;

async function answer(request: IncomingMessage): Promise<[status: number, body: object]> {
  const { pathname, searchParams } = new URL(request.url ?? '/', 'http://localhost');
  if (request.method === 'POST' && pathname === '/rebuild') {
    // Requests that come during a rebuild share it. If it fails, the old closure stays.
    closure = await (rebuilding ??= build().finally(() => (rebuilding = undefined)));
    return [200, { nodes: closure.nodeCount, pairs: closure.count() }];
  }
  const [from, to] = [searchParams.get('from'), searchParams.get('to')];
  if (pathname === '/reaches' && from !== null && to !== null) return [200, { reaches: closure.has(from, to) }];
  return [400, { error: 'Use GET /reaches?from=A&to=B or POST /rebuild' }];
}

const server = createServer((request, response) => {
  void answer(request)
    .catch(
      ({ code, message }: BitwalkError) => [code === 'BITWALK_UNKNOWN_NODE' ? 404 : 500, { error: message }] as const,
    )
    .then(([status, body]) =>
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body)),
    );
});
server.listen(Number(port), '127.0.0.1', () => {
  console.log(`Listening on http://127.0.0.1:${(server.address() as AddressInfo).port}`);
});
