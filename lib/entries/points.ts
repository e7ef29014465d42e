export type { BitwalkError, ErrorCode } from '../support/errors.js';
