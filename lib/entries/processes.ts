export type { BitwalkError, ErrorCode } from '../support/errors.js';
export * from './sampling.js';
