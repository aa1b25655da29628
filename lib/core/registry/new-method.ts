import type { Key } from '../types/model.js';
import { registryHooks } from './hooks.js';
import type {
  AttributeUse,
  DeclarationRecord,
  Group,
  HandlerRecord,
  PackageRecord,
  Subject,
} from './records.js';
import { registry } from './state.js';

/**
 * The fast path for the first declaration on a public instance method: `createSubject`,
 * `createDeclaration`, `register` and `listSubject`, inlined.
 */
export function registerNewMethod(
  pkg: PackageRecord,
  group: Group,
  symbol: Key,
  code: unknown,
  use: AttributeUse,
): DeclarationRecord {
  const subject: Subject = {
    package: pkg,
    symbol,
    kind: 'method',
    static: false,
    private: false,
    value: code,
    newest: undefined,
    group,
    order: use.order,
    isListed: true,
  };
  const handler = use.parsedFor as HandlerRecord;
  const serial = ++registry.clock;
  const declaration: DeclarationRecord = {
    use,
    subject,
    type: 'CODE',
    handler,
    serial,
    older: undefined,
    isChecked: false,
    batch: undefined,
  };
  subject.newest = declaration;
  use.attribute.revision++;
  if (pkg.subjects.add(subject) === 1) registry.listed.add(pkg);
  registryHooks.onListed?.(subject);
  registryHooks.onDeclared?.(declaration);
  return declaration;
}
