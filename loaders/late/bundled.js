// What everything but Node gets, so that bundlers see the `require` calls.
export { graphAlgorithms, levenshtein, mlMatrix, sobolTable } from './modules.cjs';
// A tracer may come here, and must still copy the file that Node will choose.
import './modules.js';
