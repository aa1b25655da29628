// An assignment stores the schema's output, in which an object that the program takes for one may
// have become two. This warns of a write that then reaches only one of them.

import { type Declaration, unwrap } from 'attribute-handlers';
import { copiedBySchema, copiedForEachPlace } from '../messages.js';
import { isMap, isSet } from './built-ins.js';
import { allHolders } from './holders.js';
import { followLatestLinks, searchRoots } from './paths.js';

/** The real objects that stand for one. They are held weakly, since each keeps its whole value alive. */
interface Copies {
  warning: string;
  objects: WeakRef<object>[];
}

/** Enough for a row's places. It bounds the work of each write. */
const MAX_OBJECTS = 4;
/** A `WeakRef` keeps its target until the running job ends, and some schemas copy every row every time. */
const MAX_COPIES_FOR_A_FIELD = 10_000;

/** Made at the first copy, so that other programs skip the look-up. */
let copiesByObject: WeakMap<object, Copies> | undefined;
const countsByWarning = new Map<string, number>();
const printed = new Set<string>();

/** A schema that drops keys or changes the class makes another kind of object, which nobody takes for the original. */
function isSameKind(original: object, copy: object): boolean {
  if (Object.getPrototypeOf(original) !== Object.getPrototypeOf(copy)) return false;
  return Object.keys(original).every((key) => key in copy);
}

function noteCopy(original: object, copy: object, warning: string): void {
  const count = countsByWarning.get(warning) ?? 0;
  if (count >= MAX_COPIES_FOR_A_FIELD || !isSameKind(original, copy)) return;
  countsByWarning.set(warning, count + 1);
  copiesByObject ??= new WeakMap();
  const objects = copiesByObject.get(original)?.objects ?? [new WeakRef(original)];
  if (objects.push(new WeakRef(copy)) > MAX_OBJECTS) objects.shift();
  const copies = { warning, objects };
  copiesByObject.set(original, copies).set(copy, copies);
}

function isCollection(value: object | undefined): boolean {
  return !!value && (Array.isArray(value) || isMap(value) || isSet(value));
}

/** Notes the copies that one assignment makes. */
export class CopyTracker {
  /** For each given object: its copy and its parent, at the first of its places. */
  readonly #firstPlaces = new Map<object, { copy: object; parent: object | undefined }>();
  /** The given objects that were meant to be shared. So were their parts. */
  readonly #shared = new Set<object | undefined>();

  constructor(private readonly at: Declaration) {}

  /** Called for a parent before its parts. */
  add(given: object, copy: object, parent: object | undefined): void {
    if (unwrap(given) === given) this.#addUnguarded(given, copy, parent);
    else noteCopy(unwrap(given), copy, copiedBySchema(this.at));
  }

  #addUnguarded(given: object, copy: object, parent: object | undefined): void {
    const first = this.#firstPlaces.get(given);
    if (!first) {
      this.#firstPlaces.set(given, { copy, parent });
      return;
    }
    // A row that a field also holds is a selection. In two fields or two lists, it is probably a default.
    const isSelectedRow = isCollection(parent) !== isCollection(first.parent);
    if (!isSelectedRow && !this.#shared.has(parent)) return;
    this.#shared.add(given);
    noteCopy(first.copy, copy, copiedForEachPlace(this.at));
  }
}

/** Whether some watched or validated value holds the real object. */
function isHeld(real: object): boolean {
  return [...allHolders].some(({ nodes }) => {
    const node = nodes.get(real);
    return node?.rootCount && (followLatestLinks(node) || searchRoots(node).length);
  });
}

/** Each warning comes once for a field. */
export function warnIfWriteMissesCopy(real: object): void {
  const copies = copiesByObject?.get(real);
  if (!copies || printed.has(copies.warning)) return;
  const others = copies.objects.map((reference) => reference.deref());
  if (!others.some((other) => other && other !== real && isHeld(other))) return;
  printed.add(copies.warning);
  console.error(copies.warning);
}
