// An ESLint rule against circles of imports. import-x/no-cycle passes over imports of types, and has no option to see them.
import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import ts from 'typescript';

/** `resolver` is one of eslint-plugin-import-x's. */
export function noCircles(resolver) {
  /** Every `import`, `import()` and `export … from` in a text that leads to a file of ours. */
  function importsIn(text, file) {
    return ts.preProcessFile(text).importedFiles.flatMap(({ fileName, pos }) => {
      const path = /^[.#]/.test(fileName) && resolver.resolve(fileName, file).path;
      return path ? [{ path, pos }] : [];
    });
  }

  /** By text too, since an editor lints again after other files have changed. */
  const known = new Map();

  function importsOf(file) {
    const text = readFileSync(file, 'utf8');
    if (known.get(file)?.text !== text) known.set(file, { text, imports: importsIn(text, file) });
    return known.get(file).imports;
  }

  /** A shortest chain of imports from `first` to `goal`. Files in `chains` are not entered again. */
  function chainTo(goal, first, chains) {
    const queue = chains.has(first) ? [] : [first];
    chains.set(first, [first]);
    for (const file of queue) {
      if (file === goal) return chains.get(file);
      for (const { path } of importsOf(file)) {
        if (chains.has(path)) continue;
        chains.set(path, [...chains.get(file), path]);
        queue.push(path);
      }
    }
    return undefined;
  }

  return {
    create: ({ filename, sourceCode, cwd, report }) => ({
      Program() {
        const chains = new Map();
        for (const { path, pos } of importsIn(sourceCode.text, filename)) {
          const chain = chainTo(filename, path, chains)?.map((file) => relative(cwd, file));
          if (chain) report({ loc: sourceCode.getLocFromIndex(pos), message: `A circle: ${chain.join(' → ')}` });
        }
      },
    }),
  };
}
