// The code that saving loads on first use. Results do not change, so their arrays are written where they
// lie, a slice at a time.
export { writeAtomically } from '../atomic-file.js';
export { encodeDistances } from './distance-file.js';
export { encodeGraph } from './graph-file.js';
export { encodeIndex } from './index-file.js';
export { encodeMatrix } from './matrix-file.js';
export { encodeRelation } from './relation-file.js';
