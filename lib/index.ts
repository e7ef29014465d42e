/**
 * Graph reachability, bit matrices, quasi-Monte Carlo point sets and stochastic processes.
 *
 * @packageDocumentation
 */
export * from './entries/bits.js';
export * from './entries/graph.js';
export * from './entries/points.js';
export * from './entries/processes.js';
