// Formats a schema's validation issues as text, and as the `issues` of an error.

/** One reason why a schema refused a value. */
export interface SchemaIssue {
  readonly message: string;
  readonly path?: ReadonlyArray<PropertyKey | { readonly key: PropertyKey }> | undefined;
}

/**
 * What a message may quote of the input: valibot and zod 3 have `received`, ArkType has `actual`,
 * and zod lists unknown `keys`. valibot names the kind of issue in `type` and `expected`.
 */
interface QuotingIssue extends SchemaIssue {
  received?: unknown;
  actual?: unknown;
  keys?: unknown[];
  type?: unknown;
  expected?: unknown;
}

function keysOf({ path }: SchemaIssue): PropertyKey[] {
  return Array.from(path ?? [], (step) => (typeof step === 'object' ? step?.key : step));
}

function withoutInput({ message, received, actual, keys }: QuotingIssue): string {
  const input = received ?? actual ?? keys?.[0];
  if (input === undefined || typeof input === 'object') return message;
  const quoted = String(input);
  for (const { 0: words, index } of message.matchAll(/[,:]? (but )?received '?| \(was |: ["']/gi)) {
    // The program's own message may have the same words, without the input after them.
    if (message.startsWith(words + quoted, index)) return message.slice(0, index);
  }
  // A translated message has the quotation somewhere else.
  return quoted[0] === '"' ? message.replaceAll(quoted, '…') : message;
}

function pathWithoutInput(issue: QuotingIssue): PropertyKey[] {
  const keys = keysOf(issue);
  // valibot ends the path with the unknown key.
  if (issue.type === 'strict_object' && issue.expected === 'never') keys.pop();
  // A Set's element has the key `null`, and a Map's key may be an object.
  return keys.filter((key) => typeof key !== 'object' && key !== undefined);
}

/** Keeps only what is safe to show or log: a library's own issues may hold the input, secrets included. */
export function plainIssues(
  issues: readonly SchemaIssue[],
): { message: string; path: PropertyKey[] }[] {
  return Array.from(issues, (issue) => ({
    message: withoutInput(issue),
    path: pathWithoutInput(issue),
  }));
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
    const keys = keysOf(issue);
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
