// What the code that the plug-in writes calls. It finds this on `globalThis` and imports nothing, so a
// file in which the plug-in has mistaken another library's decorator for ours does not load us.

import { classDefinitionOf } from '../attributes/declare/class-definition.js';
import { Package } from '../attributes/package-decorator.js';
import { announceCall, atSite } from '../core/location.js';
import { packageForMetadata, packageOfPrototype, toPackage } from '../core/registry/package.js';
import type { Runtime } from '../core/release-registry.js';
import { nearestWrapperPrototype } from '../core/replace/wrapper-class.js';
import type { AnyClass, AnyFunction } from '../core/types/model.js';
import { dropModule, enterModule, madeBy, noteClass, startModule } from './hot-reload.js';

/** Stands below every other decorator of a class, as `@Package(name)` would. With line 0 it only tells the name. */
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

/** What a class's own name should mean inside its body: what our attributes have replaced it with. */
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
