export * from './common.js';
export * from './sampling.js';
export type { PointSetFormat } from '../io/points/detect.js';
export { DigitalNetBase2FromFile, DigitalNetFromFile } from '../io/points/nets-from-file.js';
export { readPointSet, type ReadPointSetOptions } from '../io/points/read-point-set.js';
export type { LoadOptions } from '../io/points/source.js';
export { CachedPointSet } from '../points/cached.js';
export {
  AntitheticPointSet,
  BakerTransformedPointSet,
  ContainerPointSet,
  RandShiftedMod1PointSet,
} from '../points/containers.js';
export { CycleBasedPointSet, LCGPointSet } from '../points/cycles.js';
export { HaltonSequence, HammersleyPointSet } from '../points/halton.js';
export { PointSetIterator, type ReadablePoints } from '../points/iterator.js';
export { LatinHypercube } from '../points/latin-hypercube.js';
export { KorobovLattice, Rank1Lattice } from '../points/lattices.js';
export { DigitalNet } from '../points/nets/digital-net.js';
export { DigitalNetBase2 } from '../points/nets/digital-net-base2.js';
export { FaureSequence } from '../points/nets/faure.js';
export { SobolSequence } from '../points/nets/sobol.js';
export { PaddedPointSet } from '../points/padded.js';
export { PointSet, type PointSetRandomization, type ToArrayOptions } from '../points/point-set.js';
export {
  EmptyRandomization,
  LMScrambleShift,
  NestedUniformScrambling,
  RandomShift,
  SMScrambleShift,
  StreamRandomization,
} from '../points/randomizations.js';
export type { ShiftArguments } from '../points/shift.js';
export { SubsetOfPointSet } from '../points/subset.js';
