// The code that reads and writes files loads on first use, and stays out of a browser's bundle.
import type * as parsing from '../../io/graph/parse-source.js';
import type * as loading from '../../io/saved/load.js';
import type * as saving from '../../io/saved/save.js';
import type * as sources from '../../io/source.js';

export const sourceCode = (): Promise<typeof sources> => import('../../io/source.js');
export const parsingCode = (): Promise<typeof parsing> => import('../../io/graph/parse-source.js');
export const loadingCode = (): Promise<typeof loading> => import('../../io/saved/load.js');
export const savingCode = (): Promise<typeof saving> => import('../../io/saved/save.js');
