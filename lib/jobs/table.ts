// Every job, by name. Only a background thread loads this file, and it loads a job's code when that job first comes.
// The paths are literals, so that bundlers and tracers follow them.
import type { Job, JobName } from './definition.js';

export const JOBS: { readonly [Name in JobName]: () => Promise<Job<Name, never, unknown>> } = {
  matrix: async () => (await import('../bits/jobs.js')).matrixJob,
  pairs: async () => (await import('../graph/pairs/all-pairs.js')).pairsJob,
  targetCounts: async () => (await import('../graph/counts/target-counts.js')).targetCountsJob,
  hopCounts: async () => (await import('../graph/counts/hop-counts.js')).hopCountsJob,
  walkCounts: async () => (await import('../graph/counts/start-jobs.js')).walkCountsJob,
  dominators: async () => (await import('../graph/counts/start-jobs.js')).dominatorsJob,
  difference: async () => (await import('../graph/counts/difference.js')).differenceJob,
  reachIndex: async () => (await import('../graph/index/build.js')).reachIndexJob,
  distanceIndex: async () => (await import('../graph/distances/build.js')).distanceIndexJob,
  patternPairs: async () => (await import('../graph/patterns/pattern-pairs.js')).patternPairsJob,
  patternIndex: async () => (await import('../graph/patterns/pattern-pairs.js')).patternIndexJob,
  rebuildIndex: async () => (await import('../graph/following/rebuild-job.js')).rebuildJob,
  snapshot: async () => (await import('../graph/dynamic/snapshot.js')).snapshotJob,
  parseFile: async () => (await import('../io/graph/parse-job.js')).parseFileJob,
  parseStream: async () => (await import('../io/graph/parse-job.js')).parseStreamJob,
  loadRelation: async () => (await import('../io/saved/load.js')).loadRelationJob,
  loadIndex: async () => (await import('../io/saved/load.js')).loadIndexJob,
  loadMatrix: async () => (await import('../io/saved/load.js')).loadMatrixJob,
  loadGraph: async () => (await import('../io/saved/load.js')).loadGraphJob,
  shareEdges: async () => (await import('../graph/shared-graph.js')).shareEdgesJob,
  plainEdges: async () => (await import('../graph/core/plain-edges.js')).plainEdgesJob,
  sendStripes: async () => (await import('../cli/graph/stripes-job.js')).sendStripesJob,
  makeStripe: async () => (await import('../distributed/stripe-job.js')).makeStripeJob,
  findShape: async () => (await import('../distributed/stripe-job.js')).findShapeJob,
  listModels: async () => (await import('../estimate/models/model-job.js')).listModelsJob,
  tallyModel: async () => (await import('../estimate/models/model-job.js')).tallyModelJob,
};
