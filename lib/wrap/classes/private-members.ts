// A proxy lacks its target's `#private` members. This file detects that a class has some:
// beforehand from its source, or afterwards from an error.

const PRIVATE_ACCESS = /[\w$)\]]\??\.(#[\p{ID_Continue}$]+)/gu;
const STATIC_PRIVATE = /\bstatic\s*(?:async|get|set|accessor)?[\s*]*(#[\p{ID_Continue}$]+)/gu;
/** The helpers with which tsc, esbuild, swc, Babel and Bun imitate private members. */
const LOWERED_PRIVATE = /_(?:class_?)?private_?(?:field|method|add|get|set)[\w$]*\(this\b/i;

export function hasPrivateMembers(source: string): boolean {
  const statics = new Set(Array.from(source.matchAll(STATIC_PRIVATE), (match) => match[1]));
  const accesses = [...source.matchAll(PRIVATE_ACCESS)];
  return accesses.some((match) => !statics.has(match[1])) || LOWERED_PRIVATE.test(source);
}

/** Whether the error is an engine's, or a compiler helper's, complaint about the wrong `this`. */
export function isReceiverError(error: unknown): boolean {
  const complaint =
    /private (member|field|method|element)|receiver must be|incompatible receiver|illegal invocation/i;
  // Compared by name, because the error may come from another realm.
  const { name, message } = Object(error) as Error;
  return name === 'TypeError' && complaint.test(message);
}
