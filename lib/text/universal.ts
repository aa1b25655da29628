import { RegisteredPackage } from '../registry/package.js';
import { state } from '../registry/state.js';
import type { Package } from '../types/model.js';

function sharedUniversal(): Package {
  state.universal ??= new RegisteredPackage('UNIVERSAL', {});
  return state.universal;
}

/**
 * The package in which every text list looks last.
 *
 * @example
 * const Todo = ATTR({ name: 'Todo', package: UNIVERSAL, phases: [] });
 * console.log(Todo.get(attach([], attrs('Todo(soon)')))); // [ 'soon' ]
 */
export const UNIVERSAL: Package = /* @__PURE__ */ sharedUniversal();
