/** What the pairs of a {@link Relation} are: the method of {@link Graph} that gives them, and its arguments. */
export type PairsQuestion =
  | { readonly kind: 'closure'; readonly k?: undefined; readonly reflexive: boolean }
  | { readonly kind: 'withinHops'; readonly k: bigint; readonly reflexive: boolean }
  | { readonly kind: 'exactWalks'; readonly k: bigint; readonly reflexive?: undefined }
  | { readonly kind: 'pattern'; readonly pattern: string; readonly k?: undefined; readonly reflexive?: undefined };
