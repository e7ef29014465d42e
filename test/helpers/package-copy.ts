import { cpSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** Fills a new folder with these paths of the checkout, and lends it the dependencies. */
export function copyOfCheckout(folder, paths) {
  mkdirSync(folder);
  for (const path of ['package.json', 'loaders', ...paths]) cpSync(path, join(folder, path), { recursive: true });
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'), 'junction');
  return folder;
}

/** A copy of the built package without its binaries, which a test may damage. */
export function copyOfPackage(folder) {
  const built = readdirSync('dist').filter((name) => !/modules|commonjs|types/.test(name));
  return copyOfCheckout(
    folder,
    built.map((name) => `dist/${name}`),
  );
}
