import { Capture, callOf, framesFor, setStackLimit, suppliedSite } from '../core/location.js';
import { checkValue, FUNCTION } from '../core/options.js';
import { ATTRIBUTE } from '../core/registry/brands.js';
import { tick } from '../core/registry/clock.js';
import { install, installedIn, toPackage, UNIVERSAL } from '../core/registry/package.js';
import type {
  AttributeRecord,
  AttributeUse,
  DispatcherRecord,
  HandlerRecord,
  PackageRecord,
} from '../core/registry/records.js';
import type { Attribute, AttributeOptions } from '../core/types/attribute.js';
import type { Handler } from '../core/types/event.js';
import type { Use } from '../core/types/use.js';
import { BEFORE_CHECK } from '../core/utils/before-check.js';
import { sharedDispatcher } from '../lifecycle/phases.js';
import { createUse, refuseBareDecorator } from './adapters/create-use.js';
import { parseFor } from './declare/arguments.js';
import { noteUnapplied } from './enforced.js';
import { createLookUps } from './lookup/attribute-methods.js';
import { expandTypes, HANDLER_RULES, PHASES, readOptions } from './options.js';

/** What a handler does, apart from its options. */
type HandlerBehaviour = Pick<
  HandlerRecord,
  'run' | 'wraps' | 'isAround' | 'lazy' | 'refuseIfBypassed'
>;

/** Calls the handler with the event alone: the second argument of `run` is internal. */
export function userBehaviour(handler: Handler): HandlerBehaviour {
  return { run: (event) => handler(event) };
}

function addHandler(
  attribute: AttributeRecord,
  options: AttributeOptions,
  behaviour: HandlerBehaviour,
): void {
  const { phases = ['check'] } = options;
  // Options that describe the whole attribute carry over from an earlier handler, unless given
  // again.
  const [earlier] = Object.values(attribute.handlers);
  const repeatable = options.repeatable ?? earlier?.repeatable ?? true;
  const types = expandTypes(options.types);
  if (options.enforced) attribute.unappliedGuards ??= new Set();
  const handler: HandlerRecord = {
    ...behaviour,
    phases: Object.fromEntries(
      PHASES.map((phase) => [phase, phases.includes(phase)]),
    ) as HandlerRecord['phases'],
    isDispatched: phases.some((phase) => phase !== 'declare'),
    isSimple:
      types.includes('CODE') &&
      repeatable &&
      !options.refuse &&
      !attribute.unappliedGuards &&
      !options.perInstance &&
      !phases.includes('declare'),
    raw: options.raw ?? false,
    perInstance: options.perInstance ?? false,
    schema: options.data,
    refuse: options.refuse,
    beforeCheck: Reflect.get(options, BEFORE_CHECK),
    timeout: options.timeout,
    order: options.order,
    concurrent: options.concurrent,
    repeatable,
    inherited: options.inherited ?? earlier?.inherited ?? true,
    listed: options.listed ?? earlier?.listed ?? true,
    dispatcher:
      (options.dispatcher as DispatcherRecord | undefined) ??
      earlier?.dispatcher ??
      sharedDispatcher,
  };
  for (const type of types) attribute.handlers[type] = handler;
  const isOnlyHandler = Object.values(attribute.handlers).every((other) => other === handler);
  attribute.only = isOnlyHandler ? handler : undefined;
}

function createAttribute(name: string, pkg: PackageRecord | undefined): AttributeRecord {
  function facade(...args: unknown[]): Use {
    // `captureSite`, inlined: the engine walks each frame in between, which slows declaring by 5%.
    let site = suppliedSite(facade);
    if (!site) {
      site = new Capture();
      const limit = setStackLimit(framesFor(args));
      Error.captureStackTrace?.(site, facade);
      setStackLimit(limit);
    }
    const use: AttributeUse = {
      name,
      site,
      order: tick(),
      attribute: record,
      args,
      data: undefined,
      rank: 0,
      parsedFor: undefined,
    };
    refuseBareDecorator(use, args);
    if (record.only) parseFor(record.only, use);
    if (record.unappliedGuards) noteUnapplied(record.unappliedGuards, use);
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
    revision: 0,
  };
  Object.defineProperty(facade, 'name', { value: name });
  Object.defineProperty(facade, ATTRIBUTE, { value: record });
  Object.assign(facade, createLookUps(record));
  return record;
}

/** Adds a handler to the package's attribute of this name, creating the attribute if needed. */
export function defineAttribute(
  given: string,
  options: AttributeOptions,
  behaviour: HandlerBehaviour,
): Attribute {
  const name = given.replace(/^UNIVERSAL::(?=.)/, '');
  const home = name === given ? options.package : UNIVERSAL;
  const pkg = home && toPackage(home);
  const existing = pkg && installedIn(pkg, name).find(({ facade }) => facade.package === pkg);
  const record = existing ?? createAttribute(name, pkg);
  addHandler(record, options, behaviour);
  if (pkg) install(pkg, record);
  return record.facade as Attribute;
}
