import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';

test('the example service answers, rebuilds, and keeps the old closure if the new file is bad', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'bitwalk-service-'));
  const file = join(folder, 'edges.txt');
  writeFileSync(file, '1 2\n2 3\n');
  const service = spawn(process.execPath, ['--import', 'tsx', 'examples/reachability-service.ts', file, '0']);
  onTestFinished(() => {
    service.kill();
    rmSync(folder, { recursive: true });
  });
  const [origin] = /http:\S+/.exec(await once(service.stdout, 'data'));
  const ask = async (path, method) => {
    const response = await fetch(origin + path, { method });
    return [response.status, await response.json()];
  };

  expect(await ask('/reaches?from=3&to=1')).toEqual([200, { reaches: false }]);
  expect(await ask('/reaches?from=9&to=1')).toEqual([404, { error: 'Unknown node "9"' }]);
  writeFileSync(file, '1 2\n2 3\n3 1\n');
  expect(await ask('/rebuild', 'POST')).toEqual([200, { nodes: 3, pairs: 9 }]);
  rmSync(file);
  expect((await ask('/rebuild', 'POST'))[0]).toBe(500);
  expect(await ask('/reaches?from=3&to=1')).toEqual([200, { reaches: true }]);
});
