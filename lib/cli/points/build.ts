// Makes the point set that the flags of `bitwalk points` describe.
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { parsePointSet } from '../../io/points/read-point-set.js';
import { readSource, readStream } from '../../io/points/source.js';
import { digitsToCount } from '../../points/arithmetic.js';
import { CachedPointSet } from '../../points/cached.js';
import { AntitheticPointSet, BakerTransformedPointSet } from '../../points/containers.js';
import { LCGPointSet } from '../../points/cycles.js';
import { HaltonSequence, HammersleyPointSet } from '../../points/halton.js';
import { KorobovLattice, Rank1Lattice } from '../../points/lattices.js';
import { DigitalNetBase2 } from '../../points/nets/digital-net-base2.js';
import { DigitalNet, NaturalOrder } from '../../points/nets/digital-net.js';
import { FaureSequence } from '../../points/nets/faure.js';
import { SobolSequence } from '../../points/nets/sobol.js';
import type { PointSet } from '../../points/point-set.js';
import { LMScrambleShift, NestedUniformScrambling, RandomShift, SMScrambleShift } from '../../points/randomizations.js';
import { SubsetOfPointSet } from '../../points/subset.js';
import { checkInteger } from '../../support/checks.js';
import { describe } from '../../support/text.js';
import { namingFlags, streamOfSeed } from '../sampling.js';
import type { PointFlags } from './flags.js';

const DEFAULT_POINTS = 1024;
const FLAG_OF_PARAMETER = { numPoints: '--points', n: '--points', dimension: '--dimension' };
const SET_FLAGS = ['multiplier', 'vector', 'permute', 'format'] as const;

interface Construction {
  title: string;
  needs?: 'multiplier' | 'vector';
  allows?: 'permute' | 'format';
  make(n: number, dimension: number, flags: PointFlags): PointSet;
}

const CONSTRUCTIONS = new Map<string, Construction>([
  ['sobol', { title: "Sobol' points", make: (n, s) => new SobolSequence(n, s) }],
  ['faure', { title: 'Faure points', make: (n, s) => new FaureSequence(n, s) }],
  ['halton', { title: 'Halton points', allows: 'permute', make: (_, s) => new HaltonSequence(s) }],
  ['hammersley', { title: 'Hammersley points', allows: 'permute', make: (n, s) => new HammersleyPointSet(n, s) }],
  [
    'lattice',
    { title: 'Rank-1 lattice', needs: 'vector', make: (n, s, flags) => new Rank1Lattice(n, flags.vector!, s) },
  ],
  [
    'korobov',
    {
      title: 'Korobov lattice',
      needs: 'multiplier',
      make: (n, s, flags) => new KorobovLattice(n, flags.multiplier!, s),
    },
  ],
  ['lcg', { title: 'LCG points', needs: 'multiplier', make: (n, _, flags) => new LCGPointSet(n, flags.multiplier!) }],
]);

const RANDOMIZATIONS = { shift: RandomShift, lms: LMScrambleShift, striped: SMScrambleShift };

export interface NamedPoints {
  title: string;
  points: PointSet;
}

/** A set, and how many of its first points and coordinates are wanted. */
interface Choice extends NamedPoints {
  n: number;
  dimension: number;
}

function checkSetFlags(name: string, { needs, allows }: Partial<Construction>, flags: PointFlags): void {
  if (needs && flags[needs] === undefined) throw new Error(`${name} needs --${needs}`);
  const stray = SET_FLAGS.find((flag) => flags[flag] !== undefined && flag !== needs && flag !== allows);
  if (stray) throw new Error(`--${stray} does not apply to ${name}`);
}

function construct(name: string, construction: Construction, flags: PointFlags): Choice {
  checkSetFlags(name, construction, flags);
  const n = flags.points ?? DEFAULT_POINTS;
  const dimension = flags.dimension ?? flags.vector?.length ?? Math.max(1, ...(flags.axes ?? [])) + 1;
  const names = { ...FLAG_OF_PARAMETER, ...(construction.needs && { a: `--${construction.needs}` }) };
  const points = namingFlags(names, () => construction.make(n, dimension, flags));
  if (flags.permute) (points as HaltonSequence | HammersleyPointSet).addFaurePermutations();
  return { title: construction.title, points, n, dimension };
}

/** The first points of a lattice lie on a few lines, so a smaller count means the lattice embedded in it. */
function shrinkLattice(lattice: Rank1Lattice, n: number): void {
  const modulus = lattice.getNumPoints();
  if (modulus % n !== 0) throw new Error(`--points must divide the lattice's ${modulus} points, but is ${n}`);
  lattice.setNumPoints(n);
}

async function read(file: string, flags: PointFlags): Promise<Choice> {
  if (/^[a-z\d']+$/i.test(file) && !existsSync(file)) {
    throw new Error(`${describe(file)} is neither a file nor one of ${[...CONSTRUCTIONS.keys()].join(', ')}`);
  }
  checkSetFlags('a file', { allows: 'format' }, flags);
  const source = await (file === '-' ? readStream('standard input', process.stdin) : readSource(file, {}));
  const options = { dimension: flags.dimension, format: flags.format };
  let points = parsePointSet(source, options);
  const n = checkInteger('--points', flags.points ?? points.getNumPoints(), 1, points.getNumPoints());
  if (points instanceof Rank1Lattice) shrinkLattice(points, n);
  if (points instanceof DigitalNetBase2 && flags.randomize === 'nested') {
    // This scramble stores the whole net.
    points = parsePointSet(source, { ...options, columns: digitsToCount(2, n) });
  }
  return { title: `Points from ${basename(source.name)}`, points, n, dimension: points.getDimension() };
}

function randomized(points: PointSet, { randomize, seed, gray }: PointFlags): PointSet {
  if (!randomize) return points;
  const stream = streamOfSeed(seed);
  if (randomize !== 'nested') {
    if (randomize !== 'shift' && !(points instanceof DigitalNet)) {
      throw new Error(`--randomize ${randomize} needs a digital net; --randomize shift suits any set`);
    }
    points.randomize(new RANDOMIZATIONS[randomize](stream));
    return points;
  }
  if (!(points instanceof DigitalNetBase2))
    throw new Error('--randomize nested needs sobol, or a file of a base-2 net');
  if (!gray) throw new Error('--randomize nested gives the points in Gray order only');
  const cache = new CachedPointSet(points);
  cache.randomize(new NestedUniformScrambling(stream));
  return cache;
}

export async function buildPoints(name: string, flags: PointFlags): Promise<NamedPoints> {
  if (flags.seed !== undefined && !flags.randomize) throw new Error('--seed needs --randomize');
  const construction = CONSTRUCTIONS.get(name.toLowerCase());
  const choice = construction ? construct(name, construction, flags) : await read(name, flags);
  let points = randomized(choice.points, flags);
  if (!flags.gray) {
    if (!(points instanceof DigitalNet)) throw new Error('--no-gray applies only to a digital net');
    points = new NaturalOrder(points);
  }
  if (flags.transform) {
    points = flags.transform === 'baker' ? new BakerTransformedPointSet(points) : new AntitheticPointSet(points);
  }
  const n = checkInteger('--points', choice.n, 1, points.getNumPoints());
  const subset = new SubsetOfPointSet(points);
  subset.selectPointsRange(checkInteger('--from', flags.from ?? 0, 0, n - 1), n);
  subset.selectCoordinatesRange(0, choice.dimension);
  return { title: choice.title, points: subset };
}
