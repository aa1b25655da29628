import type { Origin } from '../core/location.js';
import { badOption, unknownWord } from '../core/messages.js';
import {
  BOOLEAN,
  checkOptions,
  FUNCTION,
  MILLISECONDS,
  NAME,
  NUMBER,
  type Rule,
  SHAPE,
} from '../core/options.js';
import { PACKAGE_OR_CLASS } from '../core/registry/package.js';
import type { AttributeOptions } from '../core/types/attribute.js';
import type { AnyType, Phase, ReferentType, TypeName } from '../core/types/model.js';

const REFERENT_TYPES: ReferentType[] = ['CODE', 'CLASS', 'FIELD', 'ARRAY', 'HASH', 'SCALAR'];
const TYPE_NAMES: string[] = [...REFERENT_TYPES, 'VAR', 'ANY', 'PARAM'];
export const PHASES: Phase[] = ['declare', 'check', 'init', 'end'];
const PERL_PHASES = ['BEGIN', 'CHECK', 'INIT', 'END'];

function orFunctionOfData([passes, expected]: Rule): Rule {
  return [
    (value) => typeof value === 'function' || passes(value),
    `${expected}, or a function that gives one`,
  ];
}

export const HANDLER_RULES: Record<string, Rule> = {
  types: [
    (value) => Array.isArray(value) && value.length > 0,
    `a list of ${TYPE_NAMES.join(', ')}`,
  ],
  phases: [Array.isArray, `a list of ${PHASES.join(', ')}`],
  raw: BOOLEAN,
  perInstance: BOOLEAN,
  data: [
    (value) => !!Object(value)['~standard']?.validate,
    'a Standard Schema, such as z.tuple([])',
  ],
  repeatable: BOOLEAN,
  inherited: BOOLEAN,
  listed: BOOLEAN,
  timeout: orFunctionOfData(MILLISECONDS),
  order: orFunctionOfData(NUMBER),
  concurrent: orFunctionOfData(BOOLEAN),
  refuse: FUNCTION,
  target: SHAPE,
  instance: SHAPE,
  state: SHAPE,
  dispatcher: [(value) => !!Object(value).addAtOnce, 'from createDispatcher()'],
};

export const ATTRIBUTE_RULES: Record<string, Rule> = {
  name: NAME,
  package: PACKAGE_OR_CLASS,
  ...HANDLER_RULES,
  enforced: BOOLEAN,
};

/** The rules for an attribute that does its work in `declare`, as those of `wrap` and `around` do. */
export function declareOnlyRules(): Record<string, Rule> {
  const {
    phases: _phases,
    order: _order,
    concurrent: _concurrent,
    perInstance: _perInstance,
    ...rules
  } = ATTRIBUTE_RULES;
  return rules;
}

function checkWords(call: Origin, what: string, words: readonly string[], valid: string[]): void {
  for (const word of words) {
    if (!valid.includes(word)) throw unknownWord(call, what, word, valid);
  }
}

function parsePerlOptions(call: Origin, text: string): AttributeOptions {
  const words = text.split(/[\s,]+/).filter(Boolean);
  checkWords(call, 'word', words, [...TYPE_NAMES, ...PERL_PHASES, 'RAWDATA']);
  const types = words.filter((word) => TYPE_NAMES.includes(word)) as TypeName[];
  const phases = PHASES.filter((_, position) => words.includes(PERL_PHASES[position] as string));
  return {
    types: types.length ? types : undefined,
    phases: phases.length ? phases : undefined,
    raw: words.includes('RAWDATA'),
  };
}

/** Checks an options object, or parses Perl's string form, such as `'CODE, BEGIN'`, into one. */
export function readOptions(
  call: Origin,
  given: unknown,
  rules: Record<string, Rule>,
): AttributeOptions {
  if (typeof given === 'string') return parsePerlOptions(call, given);
  checkOptions(call, given, rules);
  const options = given as AttributeOptions;
  checkWords(call, 'type', options.types ?? [], TYPE_NAMES);
  checkWords(call, 'phase', options.phases ?? [], PHASES);
  if (options.raw && options.data) throw badOption(call, 'data', 'left out when raw is true');
  return options;
}

export function expandTypes(names: readonly (TypeName | 'PARAM')[] = ['ANY']): AnyType[] {
  return names.flatMap((name): AnyType[] => {
    if (name === 'ANY') return REFERENT_TYPES;
    return name === 'VAR' ? ['ARRAY', 'HASH', 'SCALAR'] : [name];
  });
}

/** The option `name`, or else the name of the function that the attribute is made of. */
export function nameFor(
  call: Origin,
  options: AttributeOptions,
  code: { name: string } | undefined,
): string {
  const name = options.name ?? code?.name;
  if (name) return name;
  throw badOption(call, 'name', 'given, except for a named function that is not minified');
}
