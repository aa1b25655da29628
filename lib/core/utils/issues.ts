// Formats a schema's validation issues as text.

/** One reason why a schema refused a value. */
export interface SchemaIssue {
  readonly message: string;
  readonly path?: ReadonlyArray<PropertyKey | { readonly key: PropertyKey }> | undefined;
}

/**
 * The properties in which zod 4, zod 3 and valibot, in this order, list the issues of a union's
 * branches.
 */
interface UnionIssue extends SchemaIssue {
  errors?: SchemaIssue[][];
  unionErrors?: { issues: SchemaIssue[] }[];
  issues?: SchemaIssue[];
}

/**
 * With `isAboutArguments`, a path starts with the position of an attribute's argument.
 * `isNested` is set for the branches of a nested union, whose paths are relative to that union.
 */
export function describeIssues(
  issues: readonly UnionIssue[],
  isAboutArguments?: boolean,
  isNested?: boolean,
): string {
  const texts = issues.map((issue) => {
    const keys = (issue.path ?? []).map((step) => (typeof step === 'object' ? step.key : step));
    if (typeof keys[0] === 'number' && isAboutArguments && !isNested) {
      keys[0] = `argument ${keys[0] + 1}`;
    }
    const ofZod = issue.errors ?? issue.unionErrors?.map((error) => error.issues);
    // For a value, valibot's own message is kept: unlike zod's, it names the branches.
    const ofValibot = isAboutArguments ? issue.issues?.map((each) => [each]) : undefined;
    const branches = (ofZod ?? ofValibot)?.map((branch) =>
      describeIssues(branch, isAboutArguments, isNested || keys.length > 0),
    );
    const message = branches?.length ? `either (${branches.join(') or (')})` : issue.message;
    return keys.length ? `${keys.map(String).join('.')}: ${message}` : message;
  });
  return texts.join('; ');
}
