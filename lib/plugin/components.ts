// Names the classes in the scripts of a Vue file, before Vue's plug-in compiles it. Under the dev
// server that plug-in compiles a script's decorators at once, so that no later step sees them.

import { AttributeError } from '../core/errors.js';
import type { Edits } from './edits.js';
import { helperSource } from './helpers.js';
import { DECORATOR } from './quick-test.js';
import { applyEdits, editsFor, type Rewritten } from './transform.js';

/** The id of the file itself. The ids of its parts have a query. */
export const COMPONENT_FILE = /^[^?]*\.vue$/;

interface Script {
  start: number;
  end: number;
  language: string;
}

/** The file's own scripts, and not those that a comment, the markup or a custom block shows. */
function scriptsIn(source: string): Script[] {
  const tags = /<!--[\s\S]*?-->|<(\/?)([a-z][\w:-]*)((?:"[^"]*"|'[^']*'|[^<>"'])*)>/gi;
  const scripts: Script[] = [];
  let templateDepth = 0;
  for (let tag = tags.exec(source); tag; tag = tags.exec(source)) {
    const [, isClosing, name, attributes = ''] = tag;
    if (!name || attributes.endsWith('/')) continue;
    if (name === 'template') templateDepth += isClosing ? -1 : 1;
    if (name === 'template' || isClosing || templateDepth) continue;
    const end = source.indexOf(`</${name}`, tags.lastIndex);
    if (end < 0) continue;
    const [, language = 'js'] = /\blang\s*=\s*["']?(\w+)/.exec(attributes) ?? [];
    if (name === 'script' && /^[jt]sx?$/.test(language))
      scripts.push({ start: tags.lastIndex, end, language });
    tags.lastIndex = end;
  }
  return scripts;
}

function editsForScript(source: string, file: string, script: Script): Edits | undefined {
  const code = source.slice(script.start, script.end);
  if (!DECORATOR.test(code)) return undefined;
  // With blanks in place of what comes before, positions and lines are those of the whole file.
  const padded = source.slice(0, script.start).replace(/[^\r\n]/g, ' ') + code;
  try {
    return editsFor(padded, `${file}.${script.language}`, { classesOnly: true });
  } catch (error) {
    // The component's compiler decides what a script may contain, and reports what it may not.
    if (error instanceof AttributeError && error.code === 'SYNTAX_ERROR') return undefined;
    throw error;
  }
}

/** The helpers on one line, so that the markup below a script keeps its lines. */
function inlineHelpers(edits: Edits, shownAs: string): string {
  const code = helperSource(edits, shownAs).replace(/\n *(\/\/ @ts-ignore)?/g, ' ');
  // The script's last line may end in a comment, or in a statement without a semicolon.
  return /\n[ \t]*$/.test(edits.source) ? code : `\n${code}`;
}

/** `isIncluded` is given the language of each script. */
export function transformComponent(
  source: string,
  file: string,
  shownAs: string,
  isIncluded: (language: string) => boolean,
): Rewritten | undefined {
  const all = scriptsIn(source)
    .filter(({ language }) => isIncluded(language))
    .flatMap((script) => editsForScript(source, file, script) ?? []);
  if (!all.length) return undefined;
  return applyEdits(source, file, all, (text, edits) =>
    text.appendLeft(edits.source.length, inlineHelpers(edits, shownAs)),
  );
}
