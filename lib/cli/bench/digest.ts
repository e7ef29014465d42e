// Short texts that are equal when results are, so that no result need be kept to be compared.
import { createHash } from 'node:crypto';
import { Relation } from '../../graph/pairs/relation.js';
import { PointSet } from '../../points/point-set.js';
import { usedCells } from '../../rows/compressed-rows.js';
import type { Result } from './works.js';

export function digestOfArrays(...arrays: NodeJS.TypedArray[]): string {
  return arrays.reduce((hash, array) => hash.update(array), createHash('sha256')).digest('hex');
}

export function digestOf(result: Result): string {
  if (typeof result === 'number' || Array.isArray(result)) return String(result);
  if (ArrayBuffer.isView(result)) return digestOfArrays(result);
  if (result instanceof PointSet) return digestOfArrays(result.toArray());
  if (!(result instanceof Relation)) return digestOfArrays(result.toWords());
  // Every backend encodes equal rows alike.
  const { rows } = result.data;
  return digestOfArrays(rows.starts, rows.pool.subarray(0, usedCells(rows)));
}
