// The public API of the core entry point. `docs/layout.md` is the map of the folders beside it.

import setUp from './setup/index.js';

export type { AttachOptions } from './attributes/adapters/plain.js';
export { around } from './attributes/around/around.js';
export { attach } from './attributes/attach.js';
export { type AttachMembersOptions, attachMembers } from './attributes/attach-members.js';
export { ATTR } from './attributes/attr.js';
export { compose } from './attributes/compose.js';
export { findsym } from './attributes/lookup/findsym.js';
export { mark } from './attributes/mark.js';
export { only } from './attributes/only.js';
export { Package } from './attributes/package-decorator.js';
export { params } from './attributes/params.js';
export { parseAttributeList } from './attributes/text/attribute-list.js';
export { attributesOf } from './attributes/text/attributes-of.js';
export { type AttrsOptions, attrs } from './attributes/text/attrs.js';
export { AttributeError, type AttributeErrorOptions } from './core/errors.js';
export { shape } from './core/options.js';
export { definePackage, isPackage, MAIN, packageOf, UNIVERSAL } from './core/registry/package.js';
export { reftype, scalar, unwrap } from './core/registry/values.js';
export type { AroundCall, AroundOptions, ReturnsPromise } from './core/types/around.js';
export type {
  Attribute,
  AttributeOptions,
  HandlerOptions,
  LookupOptions,
} from './core/types/attribute.js';
export type {
  AttributeEvent,
  Declaration,
  DeclarationOf,
  Handler,
  Placement,
} from './core/types/event.js';
export type {
  AnyClass,
  AnyFunction,
  AnyType,
  Constructor,
  Dispatcher,
  Expand,
  Key,
  Kind,
  Location,
  Phase,
  ReferentType,
  ResetOptions,
  Scalar,
  Scope,
  StartOptions,
  TypeName,
} from './core/types/model.js';
export type {
  AnyAttribute,
  AnyPackage,
  AttributeItem,
  PackageOptions,
} from './core/types/package.js';
export type { RuledUse } from './core/types/ruled-use.js';
export type { ArgsOf, DataOf, Schema } from './core/types/schema.js';
export type { Demands, Shape, TypeRule } from './core/types/shape.js';
export type { ShapedUse } from './core/types/shaped-use.js';
export type { CommonTypes, Use } from './core/types/use.js';
export { dispose } from './lifecycle/dispose.js';
export { check, createDispatcher, end, init, reset } from './lifecycle/phases.js';
export { isCheckOnly } from './lifecycle/process/check-only.js';
export { type RunOptions, run } from './lifecycle/process/run.js';
export { start } from './lifecycle/start.js';
export { type AutotieOptions, autotie, autotieref } from './wrap/autotie.js';
export { isOpaque, opaque } from './wrap/classes/opaque.js';
export { tied } from './wrap/proxy/ties.js';
export type { Proceed, Traps } from './wrap/traps.js';
export { type WrapOptions, wrap } from './wrap/wrap.js';

setUp();
