/**
 * With this method, the traps of `Watch` and `Validate` give `wrap` a table for its proxies, in the
 * place of a WeakMap. It is not public, since such a table may keep a proxy alive.
 */
export interface WithMemberTable<Table> {
  '~createMemberTable'?(): Table;
}
