import { FilterLookup } from './filter-lookup.js';
import { HubLookup } from './hub-lookup.js';
import type { IndexData, Lookup } from './index-data.js';
import { OrderLookup } from './order-lookup.js';

export function lookupOf(data: IndexData): Lookup {
  if (data.form === 'orders') return new OrderLookup(data);
  return data.form === 'hubs' ? new HubLookup(data) : new FilterLookup(data);
}
