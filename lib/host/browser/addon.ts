import type * as node from '../node/addon.js';

export const loadAddon: typeof node.loadAddon = () => ({ reason: 'browsers cannot load native code' });
export const warnOfFallback: typeof node.warnOfFallback = () => {};
