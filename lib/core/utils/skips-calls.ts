/**
 * `Memoize` has this mark, which is not public. It answers some calls by itself, so it may not stand
 * above a guard.
 */
export interface MaySkipCalls {
  '~skipsCalls'?: true;
}
