import { applyDecorators } from '@nestjs/common';
import { ATTR, around } from 'attribute-handlers';
import {
  Deprecated,
  Locked,
  Memoize,
  ReadOnly,
  Validate,
  Watch,
} from 'attribute-handlers/handlers';
import { z } from 'zod';

/** Counts the calls that went through one of our own replacements. */
export const calls = { count: 0 };

function counted(phase: 'declare' | 'check') {
  return ATTR({ name: 'Counted', types: ['CODE'], phases: [phase] }, ({ referent, replace }) =>
    replace(function (this: unknown, ...args: unknown[]) {
      calls.count++;
      return referent.apply(this, args);
    }),
  );
}

const Subclassed = ATTR(
  { name: 'Subclassed', types: ['CLASS'], phases: ['declare'] },
  ({ referent, replace }) => replace(class extends referent {}),
);

const Passed = around({ name: 'Passed' }, ({ proceed }) => proceed());

export const ON_METHODS: Record<string, () => MethodDecorator> = {
  Memoize: () => Memoize(),
  Locked: () => Locked(),
  Deprecated: () => Deprecated(),
  Validate: () => Validate(z.array(z.string())),
  declare: () => counted('declare')(),
  check: () => counted('check')(),
  combined: () => applyDecorators(counted('declare')()),
  around: () => Passed(),
};

export const ON_CLASSES: Record<string, () => ClassDecorator> = {
  Watch: () => Watch(() => {}),
  ReadOnly: () => ReadOnly(),
  Deprecated: () => Deprecated(),
  subclass: () => Subclassed(),
  around: () => Passed(),
};
