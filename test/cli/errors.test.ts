import { expect, test } from 'vitest';
import { errorLine } from '../../lib/cli/exit.js';

test.each([
  ["no such file 'redis://me:p@ss@host/0'", "no such file 'redis://***@host/0'"],
  ['unknown option --reds=rediss://host?password=secret', 'unknown option --reds=rediss://host?password=***'],
  ['the form is redis://[[user]:password@]host', 'the form is redis://[[user]:password@]host'],
  ['two\n  lines\x1b\n', 'two lines\\u001b'],
])('%j is printed as %j', (message, line) => expect(errorLine(message)).toBe(`bitwalk: ${line}\n`));
