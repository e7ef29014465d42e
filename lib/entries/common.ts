export { backend, type Backend, configure, type Isa, type Settings } from '../kernels/backend.js';
export type { BitwalkError, ErrorCode } from '../support/errors.js';
export type { NoOptions } from '../support/checks.js';
