import table from '../../../data/sobol-table.js';
import type * as node from '../node/sobol-table.js';

export const sobolTable: typeof node.sobolTable = () => table;
