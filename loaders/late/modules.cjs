// What is large and seldom needed, but needed without waiting. Only `require` loads late and synchronously, and only a
// literal one in a CommonJS file is followed by every bundler and tracer.
exports.graphAlgorithms = () => require('../../dist/chunks/graph-algorithms.cjs');
exports.levenshtein = () => require('fastest-levenshtein');
exports.mlMatrix = () => require('ml-matrix');
exports.sobolTable = () => require('../../data/sobol-table.cjs');
