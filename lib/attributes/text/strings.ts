// Decodes the escapes in quoted strings. `undefined` means that the string is not a valid literal.
const ESCAPE =
  /\\(x\{\w*\}|N\{U\+\w+\}|o\{\w*\}|x[\da-fA-F]{0,2}|u[\da-fA-F]{4}|[0-7]{1,3}|c[ -~]|.)/gs;
const CONTROLS: Record<string, string> = {
  t: '\t',
  n: '\n',
  r: '\r',
  f: '\f',
  b: '\b',
  a: '\x07',
  e: '\x1b',
};

/** Unsupported escapes: the case-changing ones, and \N, \o and \c without a usable argument. */
const UNSUPPORTED = 'ULQEFulNoc';

function fromDigits(digits: string, prefix: '0x' | '0o'): string | undefined {
  const code = Number(`${prefix}0${digits.replaceAll('_', '')}`);
  return code <= 0x10ffff ? String.fromCodePoint(code) : undefined;
}

function characterFor(sequence: string): string | undefined {
  const kind = sequence.charAt(0);
  const argument = sequence.slice(1);
  const digits = argument.replace(/^\{(?:U\+)?|\}$/g, '');
  if (/[0-7]/.test(kind)) return fromDigits(sequence, '0o');
  if (kind === 'x') return fromDigits(digits, '0x');
  if (!argument) return UNSUPPORTED.includes(kind) ? undefined : (CONTROLS[kind] ?? kind);
  if (kind === 'c') return String.fromCharCode(argument.toUpperCase().charCodeAt(0) ^ 64);
  return fromDigits(digits, kind === 'o' ? '0o' : '0x');
}

/** Decodes Perl's escapes and JSON's. `$` and `@` are not interpolated. */
export function readDoubleQuoted(content: string): string | undefined {
  let isLiteral = true;
  const text = content.replace(ESCAPE, (_whole, sequence: string) => {
    const character = characterFor(sequence);
    isLiteral &&= character !== undefined;
    return character ?? '';
  });
  return isLiteral ? text : undefined;
}

/** A backslash is dropped only before another one or a delimiter. */
export function readSingleQuoted(content: string, delimiters: string): string {
  return content.replace(/\\(.)/gs, (whole, next: string) =>
    next === '\\' || delimiters.includes(next) ? next : whole,
  );
}
