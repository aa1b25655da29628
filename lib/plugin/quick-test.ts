// Rules files out by their text, because parsing is most of the transform's cost. Together the
// patterns must match everything that the transform would change. They may match more.

import { provenanceOf } from './provenance.js';

/** The white space and comments between two tokens. */
const GAP = String.raw`(?:\s|//.*(?!.)|/\*(?:[^*]|\*(?!/))*\*/)*`;
const NAME_PART = String.raw`[\p{ID_Continue}$]`;

/**
 * An `@` that is not a decorator: at the start of a comment line, after a quote, or in `{@link`.
 */
const NO_DECORATOR = String.raw`(?:^[ \t]*\*|/\*+|//)[ \t]*@|['"\x60]@|^[ \t]*/?\*.*\{@(?=link)`;
export const DECORATOR: RegExp = new RegExp(`@(?<!${NO_DECORATOR})`, 'm');
export const PARAMETER_DECORATOR: RegExp = new RegExp(`[(,]${GAP}@`);

const PLAIN_TYPES = String.raw`[\w\s,.|&\[\]]*`;
/** What follows the `<` of a type such as `Map<K, Set<V>>`, if no `(` makes it a generic call. */
const REST_OF_TYPE = String.raw`${PLAIN_TYPES}(?:<${PLAIN_TYPES}>${PLAIN_TYPES})*>\s*[^\s(/]`;
/** The `(` or `<` that follows a callee. */
const CALL_OPENING = String.raw`${GAP}(?:\?\.${GAP})?(?:\(|<(?!${REST_OF_TYPE}))`;
/** As in `Tag()(value)`. */
const APPLIED_USE = new RegExp(String.raw`\)${CALL_OPENING}`);
/** As in `put(value, Tag())`. */
const PASSED_USE = new RegExp(
  String.raw`,${GAP}(?:${NAME_PART}+${GAP}\.${GAP})*\p{Lu}${NAME_PART}*${CALL_OPENING}`,
  'u',
);
const ATTACH_FUNCTION = new RegExp(
  String.raw`\b(?:(?:attach|attachMembers|mark)\b|params${CALL_OPENING})`,
);
const PACKAGE_IMPORT = new RegExp(
  String.raw`\b(?:from|import|require)${GAP}(?:\(${GAP})?['"\x60]([@\w][^'"\x60\s]*)`,
  'g',
);

function importsPackageOrDependent(source: string, file: string): boolean {
  return [...source.matchAll(PACKAGE_IMPORT)].some(([, specifier]) =>
    /^(ours|library)$/.test(provenanceOf(specifier as string, file)),
  );
}

export function mayHaveUses(source: string, file: string): boolean {
  const patterns = [DECORATOR, APPLIED_USE, ATTACH_FUNCTION, PASSED_USE];
  return (
    patterns.some((pattern) => pattern.test(source)) || importsPackageOrDependent(source, file)
  );
}
