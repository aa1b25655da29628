/** The object that per-instance state is kept under: `this`, or the function itself without one. */
export function ownerOf(self: unknown, code: object): object {
  return Object(self) === self ? (self as object) : code;
}
