// Names and messages come from the user's code. Their control characters are escaped, so that they
// can neither control the terminal nor look like extra lines of the report.

const UNSAFE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;
const SHORT_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

function inHex(character: string, digits: number): string {
  return character.charCodeAt(0).toString(16).padStart(digits, '0');
}

export function escapeControls(text: string): string {
  return text.replace(UNSAFE, (character) => {
    if (character > '\xff') return `\\u${inHex(character, 4)}`;
    return SHORT_ESCAPES[character] ?? `\\x${inHex(character, 2)}`;
  });
}

export function toEscapedJson(value: unknown): string {
  return JSON.stringify(value, undefined, 2).replace(UNSAFE, (character) =>
    character === '\n' ? character : `\\u${inHex(character, 4)}`,
  );
}
