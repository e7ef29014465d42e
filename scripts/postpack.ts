// The binaries stay in prebuilds/, since dist/ now refers to them.
import { restoreManifest } from './prebuild/manifest.js';

restoreManifest();
