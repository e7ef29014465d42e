/* global process */
// Stands in for modules.cjs under Node's `import`, where the first CommonJS file costs milliseconds of start-up.
export const graphAlgorithms = () => modules().graphAlgorithms();
export const levenshtein = () => modules().levenshtein();
export const mlMatrix = () => modules().mlMatrix();
export const sobolTable = () => modules().sobolTable();

function modules() {
  const { createRequire } = process.getBuiltinModule('node:module');
  const require = createRequire(import.meta.url);
  return require('./modules.cjs');
}
