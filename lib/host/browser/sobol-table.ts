import table from '#sobol-table';
import type * as node from '../node/sobol-table.js';

export const sobolTable: typeof node.sobolTable = () => table;
