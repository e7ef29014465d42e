import * as api from '../../lib/entries/processes.js';
import { testCallScripts } from '../helpers/call-scripts.js';

testCallScripts('processes.json', api);
