/** `setTimeout` fires at once when given more than this. */
export const LONGEST_TIMEOUT = 2 ** 31 - 1;
