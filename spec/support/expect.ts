import { AttributeError } from 'attribute-handlers';
import * as assert from 'uvu/assert';

export const isLegacy = process.env.DIALECT === 'legacy';

function checkError(error, code, parts) {
  if (!(error instanceof AttributeError)) throw error;
  assert.is(error.code, code, error.message);
  assert.match(error.file, /\.ts$/);
  assert.not.match(error.file, /[/\\](lib|handlers)[/\\]/, `blames the library: ${error.message}`);
  assert.ok(error.message.includes(`${error.file}:${error.line}`), error.message);
  for (const part of parts) {
    assert.ok(error.message.includes(part), `"${part}" in: ${error.message}`);
  }
  return error;
}

/** Expects an AttributeError with this code, placed in the user's code, whose message has these parts. */
export function throwsCode(action, code, ...parts) {
  try {
    action();
  } catch (error) {
    return checkError(error, code, parts);
  }
  assert.unreachable(`nothing was thrown; expected ${code}`);
}

export function rejectsCode(promise, code, ...parts) {
  return promise.then(
    () => assert.unreachable(`it resolved; expected ${code}`),
    (error) => checkError(error, code, parts),
  );
}

export function sleep(milliseconds = 0) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** How many of these WeakRefs still have their value after a full collection. */
export async function survivors(references) {
  for (let round = 0; round < 3; round++) {
    await sleep();
    globalThis.gc();
  }
  return references.filter((reference) => reference.deref()).length;
}

/** What the library warns of while `action` runs, and in the microtasks that follow. */
export async function warningsOf(action) {
  const warnings = [];
  const { error } = console;
  console.error = (text) => warnings.push(text);
  try {
    await action();
  } finally {
    console.error = error;
  }
  return warnings;
}
