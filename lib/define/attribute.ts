import { sharedDispatcher } from '../dispatch/phases.js';
import { callOf } from '../location/call-of.js';
import { captureSite } from '../location/site.js';
import { checkTarget } from '../lookup/check-target.js';
import { declarationsWith } from '../lookup/declarations.js';
import { findNearest, recall } from '../lookup/nearest.js';
import { checkValue, FUNCTION } from '../options/rules.js';
import { install, toPackage } from '../registry/package.js';
import type {
  AttributeRecord,
  AttributeUse,
  DeclarationRecord,
  DispatcherRecord,
  HandlerRecord,
  PackageRecord,
} from '../registry/records.js';
import { ATTRIBUTE, state } from '../registry/state.js';
import type { Attribute, AttributeOptions, LookupOptions } from '../types/attribute.js';
import type { Declaration, Handler } from '../types/event.js';
import { toKey } from '../types/guards.js';
import type { AnyFunction } from '../types/model.js';
import type { Use } from '../types/use.js';
import { parseFor } from '../use/arguments.js';
import { createUse, refuseBareDecorator } from '../use/create-use.js';
import { expandTypes, HANDLER_RULES, readOptions } from './options.js';

/** What a handler does, apart from its options. */
type Behaviour = Pick<HandlerRecord, 'run' | 'wraps'>;

/** Hides the second argument, which is the library's own. */
export function userBehaviour(handler: Handler): Behaviour {
  return { run: (event) => handler(event) };
}

function addHandler(
  attribute: AttributeRecord,
  options: AttributeOptions,
  behaviour: Behaviour,
): void {
  const { phases = ['check'] } = options;
  // What describes the attribute rather than one handler carries over, unless it is given again.
  const [earlier] = Object.values(attribute.handlers);
  const handler: HandlerRecord = {
    ...behaviour,
    phases: {
      declare: phases.includes('declare'),
      check: phases.includes('check'),
      init: phases.includes('init'),
      end: phases.includes('end'),
    },
    raw: options.raw ?? false,
    schema: options.data,
    refuse: options.refuse,
    timeout: options.timeout,
    repeatable: options.repeatable ?? earlier?.repeatable ?? true,
    inherited: options.inherited ?? earlier?.inherited ?? true,
    listed: options.listed ?? earlier?.listed ?? true,
    dispatcher: (options.dispatcher as DispatcherRecord) ?? earlier?.dispatcher ?? sharedDispatcher,
  };
  for (const type of expandTypes(options.types)) attribute.handlers[type] = handler;
  const isAlone = Object.values(attribute.handlers).every((other) => other === handler);
  attribute.only = isAlone ? handler : undefined;
}

function lookUps(record: AttributeRecord): Pick<Attribute, 'get' | 'has' | 'declarations'> {
  function nearest(
    callee: AnyFunction,
    target: object,
    member?: PropertyKey,
    options?: LookupOptions,
  ): DeclarationRecord | null {
    const key = toKey(member);
    const known = options === undefined ? recall(record, target, key) : undefined;
    if (known !== undefined) return known;
    checkTarget(record.name, callee, target, member, options);
    return findNearest(record, target, key, !!options?.static);
  }
  function get(target: object, member?: PropertyKey, options?: LookupOptions): unknown {
    return nearest(get, target, member, options)?.use.data;
  }
  function has(target: object, member?: PropertyKey, options?: LookupOptions): boolean {
    return nearest(has, target, member, options) !== null;
  }
  function declarations(target?: object): Declaration[] {
    if (target !== undefined) checkTarget(record.name, declarations, target);
    return declarationsWith(record, target);
  }
  return { get, has, declarations };
}

function createAttribute(name: string, pkg: PackageRecord | undefined): AttributeRecord {
  function facade(...args: unknown[]): Use {
    const use: AttributeUse = {
      name,
      site: captureSite(facade, args),
      order: ++state.clock,
      attribute: record,
      args,
      data: undefined,
      parsedFor: undefined,
    };
    refuseBareDecorator(use, args);
    if (record.only) parseFor(record.only, use);
    return createUse(use);
  }
  function handle(options: unknown, handler: Handler): unknown {
    const call = callOf(`${name}.handle`, handle);
    const checked = readOptions(call, options, HANDLER_RULES);
    checkValue(call, 'the handler', handler, FUNCTION);
    addHandler(record, checked, userBehaviour(handler));
    return facade;
  }
  const record: AttributeRecord = {
    name,
    facade: Object.assign(facade, { package: pkg, handle }),
    handlers: {},
    only: undefined,
    answers: undefined,
    onInstances: false,
  };
  Object.defineProperty(facade, 'name', { value: name });
  Object.defineProperty(facade, ATTRIBUTE, { value: record });
  Object.assign(facade, lookUps(record));
  return record;
}

/** Adds a handler to the attribute that the package has defined under this name, or to a new one. */
export function defineAttribute(
  name: string,
  options: AttributeOptions,
  behaviour: Behaviour,
): Attribute {
  const pkg = options.package && toPackage(options.package);
  const existing = pkg?.names.get(name)?.find(({ facade }) => facade.package === pkg);
  const record = existing ?? createAttribute(name, pkg);
  addHandler(record, options, behaviour);
  if (pkg) install(pkg, record);
  return record.facade as Attribute;
}
