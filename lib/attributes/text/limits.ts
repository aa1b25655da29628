export const MAX_TEXT_LENGTH = 1_048_576;
export const MAX_NESTING = 64;
export const MAX_RANGE_VALUES = 100_000;

/** A string from a range counts once for this many characters, which bounds the memory too. */
export const CHARACTERS_PER_RANGE_VALUE = 32;

/** What is left of the range values that the items of one list share. */
export interface RangeBudget {
  left: number;
}
