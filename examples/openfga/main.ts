// Runs the tests of OpenFGA store files on bitwalk's rules. It exits with 1 if one fails, or a store is refused.
//
//   npx tsx examples/openfga/main.ts [STORE.fga.yaml...]
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { readStoreFile, runTest } from './store-file.js';

const paths = process.argv.slice(2);
if (paths.length === 0) paths.push(fileURLToPath(new URL('wiki.fga.yaml', import.meta.url)));

for (const path of paths) {
  try {
    const { store, tests } = readStoreFile(path);
    const assertions = tests.flatMap((test) => [...runTest(store, test)]);
    const failed = assertions.filter(({ expected, actual }) => !isDeepStrictEqual(expected, actual));
    console.log(`${path}: ${assertions.length - failed.length} of ${assertions.length} assertions pass.`);
    for (const { call, question, expected, actual } of failed) {
      console.log(`  ${call} ${question}: expected ${JSON.stringify(expected)}, but got ${JSON.stringify(actual)}`);
      process.exitCode = 1;
    }
  } catch (error) {
    console.error(`${path} is refused. ${(error as Error).message}`);
    process.exitCode = 1;
  }
}
