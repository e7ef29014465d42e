export * from './bits.js';
export type {
  GraphologyLike,
  LabelKinds,
  LabelsFrom,
  LabelsFromTriples,
  SuccessorLists,
  Triple,
} from '../graph/core/graph-input.js';
export type { HasOptions, Reachability } from '../graph/core/reachability.js';
export type { Kinds } from '../graph/core/known-kinds.js';
export type { Change } from '../graph/dynamic/changes.js';
export {
  type AddEdgeOptions,
  type ApplyOptions,
  DynamicGraph,
  type KeepIndexOptions,
  type SnapshotOptions,
} from '../graph/dynamic/dynamic-graph.js';
export { DistanceIndex, type DistanceIndexOptions } from '../graph/distances/distance-index.js';
export type { SharedDistanceIndex } from '../graph/distances/shared-distances.js';
export { type Cycle, type EdgeOptions, Graph } from '../graph/graph.js';
export type {
  DistancesOptions,
  KindOptions,
  NeighbourOptions,
  SearchOptions,
  SpreadOptions,
  SubgraphOptions,
} from '../graph/search/options.js';
export type { ListOptions, LookupOptions, Nodes } from '../graph/sets/given-nodes.js';
export { NodeSet, type PageOptions } from '../graph/sets/node-set.js';
export type { CountOptions, HopCountOptions } from '../graph/counts/options.js';
export { ReachIndex } from '../graph/index/reach-index.js';
export type { SharedIndex } from '../graph/index/shared-index.js';
export type { Label } from '../graph/labels/label.js';
export type { LabelledNodes } from '../graph/labels/labelled-nodes.js';
export type { PairsQuestion } from '../graph/pairs/question.js';
export type { Matcher, MatchListOptions, MatchOptions } from '../graph/patterns/matcher.js';
export { Pattern } from '../graph/patterns/pattern.js';
export type { CompileOptions } from '../graph/patterns/resolve.js';
export { type Denial, type Explanation, Rule } from '../graph/rules/rule.js';
export { Relation } from '../graph/pairs/relation.js';
export type { SharedRelation } from '../graph/pairs/shared-relation.js';
export { loadRelation, readGraph, saveRelation } from '../io/graph-files.js';
export type { GraphFormat, GraphSource, ReadGraphOptions } from '../io/graph/options.js';
export { loadIndex, saveIndex } from '../io/index-files.js';
export { loadGraph, saveGraph } from '../io/saved-graphs.js';
export type { SharedGraph } from '../graph/shared-graph.js';
