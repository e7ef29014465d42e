import { EigenvalueDecomposition } from 'ml-matrix';
import type * as node from '../node/eigen.js';

export const eigenvalueDecomposition: typeof node.eigenvalueDecomposition = () => EigenvalueDecomposition;
