import { failure } from '../../support/errors.js';
import type * as node from './threads.js';

export const estimateOnThreads: typeof node.estimateOnThreads = () =>
  Promise.reject(failure('BITWALK_UNSUPPORTED', 'A browser has no files of models; call estimate in a Web Worker'));
