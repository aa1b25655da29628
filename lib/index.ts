import setUp from './set-up.js';

export type { AttachOptions } from './adapters/plain.js';
export { attach } from './api/attach.js';
export { type AttachMembersOptions, attachMembers } from './api/attach-members.js';
export { compose } from './api/compose.js';
export { mark } from './api/mark.js';
export { only } from './api/only.js';
export { Package } from './api/package-decorator.js';
export { params } from './api/params.js';
export { ATTR } from './define/attr.js';
export { dispose } from './dispatch/dispose.js';
export { check, createDispatcher, end, init, reset } from './dispatch/phases.js';
export { start } from './dispatch/start.js';
export { AttributeError, type AttributeErrorOptions } from './errors/attribute-error.js';
export { findsym } from './lookup/findsym.js';
export { shape } from './options/shape.js';
export { isCheckOnly } from './process/check-only.js';
export { type RunOptions, run } from './process/run.js';
export { definePackage, isPackage, MAIN, packageOf } from './registry/package.js';
export { UNIVERSAL } from './registry/universal.js';
export { reftype, scalar, unwrap } from './registry/values.js';
export { parseAttributeList } from './text/attribute-list.js';
export { attributesOf } from './text/attributes-of.js';
export { type AttrsOptions, attrs } from './text/attrs.js';
export type {
  Attribute,
  AttributeOptions,
  HandlerOptions,
  LookupOptions,
} from './types/attribute.js';
export type {
  AttributeEvent,
  Declaration,
  DeclarationOf,
  Handler,
  Placement,
} from './types/event.js';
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
  TypeName,
} from './types/model.js';
export type { AnyAttribute, AnyPackage, AttributeItem, PackageOptions } from './types/package.js';
export type { ArgsOf, DataOf, Schema } from './types/schema.js';
export type { Scope, StartOptions } from './types/scope.js';
export type { Demands, Shape, TypeRule } from './types/shape.js';
export type { ShapedUse } from './types/shaped-use.js';
export type { CommonTypes, Use } from './types/use.js';
export { type AutotieOptions, autotie, autotieref } from './wrap/autotie.js';
export { isOpaque, opaque } from './wrap/classes/opaque.js';
export { tied } from './wrap/tied.js';
export type { Proceed, Traps } from './wrap/traps.js';
export { type WrapOptions, wrap } from './wrap/wrap.js';

setUp();
