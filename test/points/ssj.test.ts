import * as api from '../../lib/entries/points.js';
import { describeNativeAndFallback } from '../helpers/backends.js';
import { testCallScripts } from '../helpers/call-scripts.js';

describeNativeAndFallback(() => testCallScripts('points.json', api));
