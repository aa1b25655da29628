export const MAX_TEXT_LENGTH = 1_048_576;
export const MAX_NESTING = 64;
export const MAX_RANGE_VALUES = 100_000;

/** A string in a range counts as one value per this many characters, which bounds memory too. */
export const CHARACTERS_PER_RANGE_VALUE = 32;

/** How many more values ranges may produce. All the items of one list share a budget. */
export interface RangeBudget {
  left: number;
}
