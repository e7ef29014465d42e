import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, onTestFinished } from 'vitest';
import { maxBytes, setMaxBytes } from '../../lib/support/memory.js';

/** A folder that goes when the test file ends. `file(name, content?)` gives a path in it, and writes the content. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'bitwalk-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const file = (name, content?) => {
    if (content !== undefined) writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  return { folder, file };
}

/** Sets the memory limit until the test ends. Returns a function that lifts it sooner. */
export function limitMemory(bytes) {
  const before = maxBytes();
  const lift = () => setMaxBytes(before);
  onTestFinished(lift);
  setMaxBytes(bytes);
  return lift;
}

export async function collect(chunks) {
  const copies = [];
  for await (const chunk of chunks) copies.push(Buffer.from(chunk));
  return Buffer.concat(copies);
}
