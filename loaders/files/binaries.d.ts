/** The hash of the native sources that this library goes with. */
export const FINGERPRINT: string;

/** By their paths inside prebuilds/, in the order in which to try them. */
export const PREBUILT: Readonly<Record<string, () => URL>>;

/** Those paths, read anew. Only for the build's scripts: dist/ does not have it. */
export function prebuiltNames(): string[];
