import * as api from '../../lib/entries/points.js';
import { testCallScripts } from '../helpers/call-scripts.js';

testCallScripts('points.json', api);
