// The closure: one row for each strong component, which unites the rows of the components that its edges lead to.
import type { Adjacency } from '../core/adjacency.js';
import type { Components } from '../core/components.js';
import { componentSuccessors } from '../core/renumber.js';
import type { Method } from './method.js';

export function byClosure(adjacency: Adjacency, components: Components, reflexive: boolean): Method {
  const { count, componentOf, starts, members, placeOf } = components;
  const successors = componentSuccessors(adjacency, components, reflexive);
  return {
    method: 'closure',
    rowCount: count,
    layout: { rowOf: componentOf, columnOf: placeOf, nodeAt: members },
    makeRows: (maker, progress) => maker.closure(successors, starts, progress),
    giveBack: successors.giveBack,
  };
}
