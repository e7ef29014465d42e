export { loadMatrix, loadRelation, readGraph, saveMatrix, saveRelation } from '../io/files.js';
export type { GraphFormat, GraphSource, ReadGraphOptions } from '../io/graph/options.js';
