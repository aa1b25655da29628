import { shared } from '../copies/shared.js';
import { RegisteredPackage } from '../registry/package.js';
import type { Package } from '../types/package.js';

/**
 * The package in which every text list looks last.
 *
 * @example
 * const Todo = ATTR({ name: 'Todo', package: UNIVERSAL, phases: [] });
 * console.log(Todo.get(attach([], attrs('Todo(soon)')))); // [ 'soon' ]
 */
export const UNIVERSAL: Package = /* @__PURE__ */ shared(
  'universal',
  () => new RegisteredPackage('UNIVERSAL', {}),
);
