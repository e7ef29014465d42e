import type * as node from '../node/transfer.js';

export const CAN_FORBID_TRANSFER: typeof node.CAN_FORBID_TRANSFER = false;

export const forbidTransfer: typeof node.forbidTransfer = () => {};
