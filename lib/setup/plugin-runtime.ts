// The functions that the plug-in's generated code calls. That code finds them on `globalThis` and
// imports nothing, so a file in which the plug-in mistook another library's decorator for ours does
// not load this library.

import { classDefinitionOf } from '../attributes/declare/class-definition.js';
import { Package } from '../attributes/package-decorator.js';
import { announceCall, atSite } from '../core/location.js';
import { packageForMetadata, packageOfPrototype, toPackage } from '../core/registry/package.js';
import type { Runtime } from '../core/release-registry.js';
import { nearestWrapperPrototype } from '../core/replace/wrapper-class.js';
import type { AnyClass, AnyFunction } from '../core/types/model.js';
import { dropModule, enterModule, madeBy, noteClass, startModule } from './hot-reload.js';

/**
 * Acts as `@Package(name)` written below all other decorators of a class. With line 0 it only
 * records the class.
 */
function nameClass(
  file: string,
  line: number,
  name: string | undefined,
  owner: AnyClass,
  context?: ClassDecoratorContext,
  earlyInstances?: object[],
): unknown {
  if (context && !context.metadata) return undefined;
  const pkg = context ? packageForMetadata(context.metadata) : toPackage(owner);
  Object.assign(classDefinitionOf(pkg), { sourceName: name, earlyInstances });
  noteClass(file, pkg);
  return line
    ? (atSite({ file, line }, () => Package(name)) as AnyFunction)(owner, context)
    : undefined;
}

/**
 * What a class's name should mean inside its body: the replacement from our attributes, or else the
 * class as written.
 */
function own(written: AnyClass): unknown {
  const pkg = packageOfPrototype(written?.prototype);
  const current = pkg?.knownClass;
  if (!current || pkg.prototype !== written.prototype) return written;
  const isOurs =
    nearestWrapperPrototype(current.prototype) || pkg.classSubjects.some(({ newest }) => newest);
  return isOurs ? current : written;
}

export const runtime: Runtime = {
  announce: announceCall,
  nameClass,
  own,
  startModule,
  dropModule,
  madeBy,
  enterModule,
};
