// Small pieces of the readers' notes.
import { describe, counted } from '../../support/text.js';

/** A column's name, in quotes unless it is one plain word. */
export function nameForNote(name: string): string {
  return /^\p{L}[\p{L}\p{N}_]{0,60}$/u.test(name) ? name : describe(name);
}

/** Which way the edges of a file go, given how many it has of each kind. */
export function describeDirection(directed: number, undirected: number): string {
  if (undirected === 0) return 'directed';
  if (directed === 0) return 'undirected, so every edge goes both ways';
  return `${counted(undirected, 'undirected edge')} made to go both ways`;
}
