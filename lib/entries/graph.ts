export * from './bits.js';
export type { GraphologyLike, SuccessorLists } from '../graph/graph-input.js';
export { type EdgeOptions, Graph, type SearchOptions } from '../graph/graph.js';
export type { Label } from '../graph/label.js';
export type { LabelledNodes } from '../graph/nodes.js';
export { Relation } from '../graph/relation.js';
export type { SharedRelation } from '../graph/sharing.js';
export { loadRelation, readGraph, saveRelation } from '../io/graph-files.js';
export type { GraphFormat, GraphSource, ReadGraphOptions } from '../io/graph/options.js';
