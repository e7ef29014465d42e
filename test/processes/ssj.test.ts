import * as api from '../../lib/entries/processes.js';
import { testCallScripts } from '../helpers/call-scripts.js';

// This case forgets what an Euler step lost below 0, which biases the mean. behaviour.test.ts has full truncation.
testCallScripts('processes.json', api, ({ name }) => name !== 'CIRProcessEuler: floor at 0');
