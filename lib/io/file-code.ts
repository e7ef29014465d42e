// The code that reads and writes files loads on first use, and stays out of a browser's bundle.
import type * as parsing from './graph/parse-source.js';
import { once } from './late-code.js';
import type * as loading from './saved/load.js';
import type * as saving from './saved/save.js';
import type * as sources from './source.js';

export const sourceCode = once<typeof sources>(() => import('./source.js'));
export const parsingCode = once<typeof parsing>(() => import('./graph/parse-source.js'));
export const loadingCode = once<typeof loading>(() => import('./saved/load.js'));
export const savingCode = once<typeof saving>(() => import('./saved/save.js'));
