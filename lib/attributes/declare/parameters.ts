// A parameter is not a subject: its declarations are on its function's subject, each with an index.

import type { Origin } from '../../core/location.js';
import { wrongPlace } from '../../core/messages.js';
import { tick } from '../../core/registry/clock.js';
import type { AttributeUse, Directive, Subject, UseRecord } from '../../core/registry/records.js';
import { classDefinitionOf } from './class-definition.js';
import { expandUse, PARAM } from './declare.js';

function hasParameters({ kind }: Subject): boolean {
  return kind === 'method' || kind === 'function' || kind === 'class';
}

/** A use that puts each of `uses` on the parameter of its index. */
export function onParameters(call: Origin, uses: [index: number, use: UseRecord][]): Directive {
  const directive: Directive = {
    ...call,
    order: tick(),
    needsClass: uses.some(([, use]) => use.expand && use.needsClass),
    isForCode: () => true,
    expand(subject, types) {
      if (!hasParameters(subject) || types === PARAM) {
        throw wrongPlace(
          { use: directive, subject },
          'Only methods, functions and classes have parameters.',
        );
      }
      // A constructor's parameters sort with the members, so that in both dialects they go before
      // the class's own attributes.
      if (subject.kind === 'class') subject.group = classDefinitionOf(subject.package).group;
      return uses.flatMap(([index, use]) =>
        expandUse(subject, use, PARAM).map((each) => atIndex(each, index)),
      );
    },
  };
  return directive;
}

function atIndex(use: AttributeUse, index: number): AttributeUse {
  return { ...use, index, fallback: use.fallback && atIndex(use.fallback, index) };
}
