// What users' code has said is shown, and not obeyed by the terminal or read as lines of the report.
import { sep } from 'node:path';

const UNSAFE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;
const SHORT: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

function inHex(character: string, digits: number): string {
  return character.charCodeAt(0).toString(16).padStart(digits, '0');
}

export function asPlainText(text: string): string {
  return text.replace(UNSAFE, (character) => {
    if (character > '\xff') return `\\u${inHex(character, 4)}`;
    return SHORT[character] ?? `\\x${inHex(character, 2)}`;
  });
}

export function asPlainJson(value: unknown): string {
  return JSON.stringify(value, undefined, 2).replace(UNSAFE, (character) =>
    character === '\n' ? character : `\\u${inHex(character, 4)}`,
  );
}

// Taken now, in case a loaded module changes folder.
const HERE = process.cwd().endsWith(sep) ? process.cwd() : process.cwd() + sep;

export function shortPath(file: string): string {
  return file.startsWith(HERE) ? file.slice(HERE.length) : file;
}

/** Shortens the `file:line` that a message starts with, and any `(file:line)` in it. */
export function withShortPlaces(message: string): string {
  return shortPath(message).replace(/(?<= \()[^\n]*?:\d+(?=\))/g, shortPath);
}
