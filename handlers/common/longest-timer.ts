/** In milliseconds. A timer that is given more than this overflows, and fires at once. */
export const LONGEST_TIMER = 2 ** 31 - 1;
