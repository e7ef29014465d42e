// Replaces a file all at once: until the new content is whole and on the disk, the old file stays as it was.
import { rmSync, type Stats } from 'node:fs';
import { type FileHandle, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { hasCode } from '../support/errors.js';
import { Pacer } from '../support/pacer.js';

export type Chunks = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

const unfinished = new Set<string>();

function removeUnfinished(): void {
  for (const path of unfinished) rmSync(path, { force: true });
}

async function writeAll(file: FileHandle, chunks: Chunks, signal: AbortSignal | undefined): Promise<void> {
  const pacer = new Pacer(signal);
  for await (const chunk of chunks) {
    await pacer.pause();
    for (let at = 0; at < chunk.length;) at += (await file.write(chunk, at)).bytesWritten;
  }
  await pacer.pause();
}

async function withFile(path: string, flags: string, use: (file: FileHandle) => Promise<void>): Promise<void> {
  const file = await open(path, flags);
  try {
    await use(file);
  } finally {
    await file.close();
  }
}

async function replace(
  path: string,
  old: Stats | undefined,
  chunks: Chunks,
  signal: AbortSignal | undefined,
): Promise<void> {
  const draft = join(dirname(path), `.bitwalk-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  if (unfinished.size === 0) process.on('exit', removeUnfinished);
  unfinished.add(draft);
  try {
    await withFile(draft, 'wx', async (file) => {
      if (old) await file.chmod(old.mode & 0o777);
      await writeAll(file, chunks, signal);
      await file.sync();
    });
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    // The caller has never heard of the draft.
    if (error instanceof Error && error.message.includes(draft))
      error.message = error.message.replace(draft, () => path);
    throw error;
  } finally {
    unfinished.delete(draft);
    if (unfinished.size === 0) process.off('exit', removeUnfinished);
  }
  // Makes the new name last through a power cut, on the systems that can.
  await withFile(dirname(path), 'r', (directory) => directory.sync()).catch(() => {});
}

/** Writes a file atomically. It follows a link and keeps the old file's mode. A pipe or a device is written directly. */
export async function writeAtomically(path: string, chunks: Chunks, signal?: AbortSignal): Promise<void> {
  const old = await stat(path).catch((error: unknown) => {
    if (hasCode(error, 'ENOENT')) return undefined;
    throw error;
  });
  if (old && !old.isFile()) await withFile(path, 'w', (file) => writeAll(file, chunks, signal));
  else await replace(old ? await realpath(path) : path, old, chunks, signal);
}
