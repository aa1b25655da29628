// An assignment stores the schema's output, in which an object that the program takes for one may
// have become two. This warns of a write that then reaches only one of them.

import { type Declaration, unwrap } from 'attribute-handlers';
import { copiedBySchema, copiedForEachPlace } from '../messages.js';
import { isMap, isSet } from './built-ins.js';
import { allHolders } from './holders.js';
import { followLatestLinks, searchRoots } from './paths.js';
import { ownValues } from './properties.js';

/** An object and its copies. */
interface Copies {
  warning: string;
  /** Real objects, held weakly, since each keeps its whole value alive. */
  objects: WeakRef<object>[];
  /** Set if the copy has another shape. Then only a write to an original that no value holds is a mistake. */
  isReshaped?: true;
}

/** Enough for a row's places. It bounds the work of each write. */
const MAX_OBJECTS = 4;
/** A `WeakRef` keeps its target until the running job ends, and some schemas copy every row every time. */
const MAX_COPIES_FOR_A_FIELD = 10_000;

/** Made at the first copy, so that other programs skip the look-up. */
let copiesByObject: WeakMap<object, Copies> | undefined;
// A warning names its field, so its text also serves as that field's key.
const countsByWarning = new Map<string, number>();
const printed = new Set<string>();

/** Whether some watched or validated value holds the real object. */
function isHeld(real: object | undefined): boolean {
  return [...allHolders].some(({ nodes }) => {
    const node = real && nodes.get(real);
    return node?.rootCount && (followLatestLinks(node) || searchRoots(node).length);
  });
}

function hasSameShape(original: object, copy: object): boolean {
  const [before, after] = [ownValues(original), ownValues(copy)];
  if (before.size !== after.size) return false;
  return [...before].every(([key, value]) => typeof value === typeof after.get(key));
}

function noteCopy(original: object, copy: object, warning: string): void {
  const count = countsByWarning.get(warning) ?? 0;
  if (count >= MAX_COPIES_FOR_A_FIELD) return;
  countsByWarning.set(warning, count + 1);
  copiesByObject ??= new WeakMap();
  if (!hasSameShape(original, copy)) {
    copiesByObject.set(original, { warning, objects: [new WeakRef(copy)], isReshaped: true });
    return;
  }
  const earlier = copiesByObject.get(original);
  const objects = earlier && !earlier.isReshaped ? earlier.objects : [new WeakRef(original)];
  if (objects.length === MAX_OBJECTS) {
    const unused = objects.findIndex((reference) => !isHeld(reference.deref()));
    // If all are in use, that is -1, and the latest goes.
    objects.splice(unused, 1);
  }
  objects.push(new WeakRef(copy));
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
  /** The given objects that are taken for a selected row, or for a part of one. */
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

/** Each warning comes once for a field. */
export function warnIfWriteMissesCopy(real: object): void {
  const copies = copiesByObject?.get(real);
  if (!copies || printed.has(copies.warning)) return;
  if (copies.isReshaped && isHeld(real)) return;
  const others = copies.objects.map((reference) => reference.deref());
  if (!others.some((other) => other !== real && isHeld(other))) return;
  printed.add(copies.warning);
  console.error(copies.warning);
}
