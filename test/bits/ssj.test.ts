import * as bits from '../../lib/entries/bits.js';
import { describeNativeAndFallback } from '../helpers/backends.js';
import { testCallScripts } from '../helpers/call-scripts.js';

describeNativeAndFallback(() => testCallScripts('bits.json', bits));
