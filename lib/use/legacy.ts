// The adapter for legacy member decorators. A legacy class decorator is just a plain call.
import { isKey } from '../errors/check-options.js';
import { badTarget, onParameter } from '../errors/messages.js';
import { toPackage } from '../registry/package.js';
import type { UseRecord } from '../registry/records.js';
import { partOf } from '../registry/referent.js';
import { isField } from '../registry/subjects.js';
import { isPrototype } from '../registry/values.js';
import type { AnyClass, Key } from '../types/model.js';
import { connectField, hookAccessor, kindOf } from './descriptors.js';
import { abandonClass, decorateMember, memberFor } from './members.js';

/** Babel describes a field too, with a function for its first value. */
type LegacyDescriptor = PropertyDescriptor & { initializer?: (() => unknown) | null };

export function isLegacyCall(args: unknown[]): boolean {
  const [target, key, descriptor] = args;
  if (args.length !== 3 || !isKey(key)) return false;
  const isHolder = isPrototype(target) || (typeof target === 'function' && !!target.prototype);
  return isHolder && (descriptor === undefined || 'configurable' in Object(descriptor));
}

export function applyLegacy(
  use: UseRecord,
  holder: object,
  key: Key,
  descriptor: LegacyDescriptor | number | undefined,
): LegacyDescriptor | undefined {
  if (typeof descriptor === 'number')
    throw onParameter({ use, subject: { symbol: key ?? 'constructor' } });
  const isStatic = typeof holder === 'function';
  const owner = (isStatic ? holder : holder?.constructor) as AnyClass | undefined;
  if (!owner?.prototype || (!isStatic && owner.prototype !== holder)) {
    throw badTarget({ use }, 'one value, or use it on a member of a class');
  }
  const pkg = toPackage(owner);
  const placement = {
    symbol: key,
    kind: kindOf(descriptor, use, pkg),
    static: isStatic,
    private: false,
  };
  const part = partOf(placement);
  const code = isField(placement) ? undefined : descriptor?.[part];
  const member = memberFor(pkg, use, placement, code);
  connectField(member, holder, descriptor);
  try {
    decorateMember(member, use);
  } catch (error) {
    abandonClass(pkg);
    throw error;
  }
  if (!member.field)
    return member.value === code ? undefined : { ...descriptor, [part]: member.value };
  // Babel defines a static field again afterwards, and would undo a replacement.
  if (isStatic && descriptor && 'initializer' in descriptor) {
    return { ...descriptor, initializer: () => Reflect.get(holder, key) };
  }
  return descriptor && hookAccessor(member, descriptor);
}
