import { AttributeError } from '../core/errors.js';
import type { Location } from '../core/types/model.js';

const INSTALL = 'npm install -D unplugin oxc-parser magic-string esbuild';

export function missingPeer(name: string): AttributeError {
  return new AttributeError(
    'MISSING_PEER',
    `The plug-in needs ${name}. Install its libraries: ${INSTALL}`,
  );
}

export function nodeTooOld(): AttributeError {
  return new AttributeError(
    'MISSING_PEER',
    'The libraries of the plug-in need Node 20.19, 22.12 or later. Upgrade Node.',
  );
}

export function syntaxError(at: Location, problem: string): AttributeError {
  return new AttributeError(
    'SYNTAX_ERROR',
    `${problem} Correct that, or exclude the file from the plug-in.`,
    { at },
  );
}

export function cannotRebind(at: Location): AttributeError {
  const text =
    'mark: pass the name of a function that is declared in the same block, or use attach().';
  return new AttributeError('BAD_TARGET', text, { at });
}

export function alreadyCompiled(file: string): AttributeError {
  const text = `${file} has been compiled already. Put the attribute-handlers plug-in before the one that compiles.`;
  return new AttributeError('PLUGIN_ORDER', text);
}

export function compiledFromDisk(file: string): AttributeError {
  const text = `@rollup/plugin-typescript has read ${file} from disk, so no plug-in can come before it. Compile with rollup-plugin-esbuild instead.`;
  return new AttributeError('PLUGIN_ORDER', text);
}

export function loadedByAnother(file: string): string {
  return `Another plug-in has loaded ${file}, so it gets no places or class names. Put the attribute-handlers plug-in first.`;
}

export function compiledByAnother(file: string, plugin: string): string {
  return `The plug-in ${plugin} compiles ${file} or moves its lines, so it gets no places or class names. Exclude the file from one of the two.`;
}

export function noHookForCommonJs(file: string): string {
  return `Node ${process.versions.node} has no hook for CommonJS, so ${file} and other such files run without the plug-in. Use Node 22.15 or later, or ES modules.`;
}

export function noMetadata(file: string): string {
  return `The plug-in compiles ${file} and other such files with esbuild, which ignores emitDecoratorMetadata. If the program needs that metadata, use ts-node with CommonJS, or leave the plug-in out.`;
}

export function cannotHoist(file: string): AttributeError {
  const text = `${file} calls jest.mock(), which esbuild would not move above the imports. Install ts-jest.`;
  return new AttributeError('MISSING_PEER', text);
}

/** What follows the file's name in the warning. */
export function passedOnEarly(line: number): string {
  return `${line}: a static initializer may keep its class, which a hook replaces only afterwards. Do that work after the class or, under standard decorators, add @Package().`;
}
