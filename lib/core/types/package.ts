import type { AnyClass, AnyFunction, Constructor, ReferentType } from './model.js';
import type { FitsValue, UseOf } from './use.js';

/** What every attribute has, whatever its types and arguments. */
export interface AnyAttribute {
  (...args: never): unknown;
  readonly name: string;
  readonly package: Package | undefined;
}

/** One entry of a text list. `text` is what stood between the parentheses, if there were any. */
export interface AttributeItem {
  name: string;
  text?: string;
}

/** The second argument of `definePackage`. */
export interface PackageOptions {
  parent?: Package | AnyClass;
  /** Gets the items of a text list that no handler took, and returns the items that it rejects. */
  modify?(type: ReferentType, referent: unknown, items: AttributeItem[]): AttributeItem[];
  /** Returns further items for `attributesOf` to report. */
  fetch?(type: ReferentType, referent: unknown): AttributeItem[];
}

/** `Package` is also the decorator, so the type has a second name for a library's declarations to use. */
export type Package = AnyPackage;

/** A class, or a namespace from `definePackage`. */
export interface AnyPackage {
  /** Throws while the class is not known: add `@Package()` to it. */
  readonly name: string;
  /** `undefined` for a namespace. Throws while the class is not known. */
  readonly class: Constructor | undefined;
  readonly parent: Package | undefined;
  /** Lets text lists in this package and its children name these attributes. */
  use(...attributes: AnyAttribute[]): this;
  /** Puts attributes on a function declaration of this package. */
  mark<Code extends AnyFunction>(
    code: Code,
    ...uses: NoInfer<UseOf<'CODE'> & FitsValue<Code>>[]
  ): void;
  /** Runs the package's `end` handlers and forgets its declarations. */
  dispose(): Promise<void>;
}
