// Tells whether two machines run the same models: by the text of the file, and of every module that loading it brought in.
import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';

/** Only the inspector lists a thread's ES modules. It announces each as the debugger is switched on. */
function compiledFiles(): string[] {
  const urls: string[] = [];
  try {
    const session = new (process.getBuiltinModule('node:inspector').Session)();
    session.connect();
    session.on('Debugger.scriptParsed', ({ params }) => urls.push(params.url));
    session.post('Debugger.enable');
    session.disconnect();
  } catch {
    // Node's permission model forbids the inspector.
  }
  return urls.filter((url) => url.startsWith('file:')).map((url) => fileURLToPath(url));
}

/** The cache of `require` adds JSON files. Addons are left out, since each platform has its own. */
function loadedFiles(path: string): string[] {
  // webpack warns of an imported `createRequire` whose argument it cannot read.
  return [...compiledFiles(), ...Object.keys(process.getBuiltinModule('node:module').createRequire(path).cache)].filter(
    (file) => !file.endsWith('.node'),
  );
}

function sha256(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

/** Loads the module at `path` by `load`, which must be its first loading on this thread. Paths and line ends do not count. */
export async function digestOfLoading(path: string, load: () => Promise<unknown>): Promise<string> {
  const before = new Set(loadedFiles(path));
  await load();
  const digests = new Set<string>();
  for (const file of [path, ...loadedFiles(path).filter((loaded) => !before.has(loaded))]) {
    // A loader's hooks may make up modules that have no file.
    const text = await readFile(file, 'utf8').catch(() => '');
    digests.add(sha256(text.replaceAll('\r\n', '\n')));
  }
  return sha256([...digests].sort().join());
}
