import { ATTR, attach, attributesOf, Package } from 'attribute-handlers';
import { Validate } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { z } from 'zod';
import { throwsCode } from '../support/expect.js';
import { recorder, tag } from '../support/recorder.js';

test('a decorator without parentheses says to add them', () => {
  const Start = tag('Start');
  const definitions = [
    () => {
      class _A {
        @Start method() {}
      }
    },
    () => {
      class _A {
        @Start static field = 1;
      }
    },
    () => {
      @Start
      class A {}
      new A();
    },
    () => {
      @Package()
      @Start
      class _A {}
    },
    () => attach([], Start),
  ];
  for (const define of definitions) throwsCode(define, 'MISSING_PARENTHESES', 'Start()');
  const barePackage = () => {
    @Package
    class _A {}
  };
  throwsCode(barePackage, 'MISSING_PARENTHESES', 'Package()');
  const bareHandler = () => {
    class _A {
      @ATTR static Loud() {}
    }
  };
  throwsCode(bareHandler, 'MISSING_PARENTHESES', 'ATTR()');
});

test('a wrong placement fails the class, and leaves none of its declarations', async () => {
  const { Note, events, check } = recorder({ types: ['CODE'] });
  const define = () => {
    class _A {
      @Note() good() {}
      @Note() bad = 1;
    }
  };
  throwsCode(define, 'WRONG_PLACE', 'Note on bad', 'FIELD', 'CODE');
  await check();
  assert.equal([events, Note.declarations()], [[], []]);
});

test("a type that hangs on an instance's value is refused at each use of the instance", () => {
  const Lists = tag('Lists', { types: ['ARRAY'] });
  class Holder {
    @Lists() accessor count = 1;
  }
  throwsCode(() => new Holder().count, 'WRONG_PLACE', 'Lists on count', 'SCALAR');
});

test('refuse narrows the placement, at the declaration', () => {
  const refuse = (place) => !place.static && 'Make it static.';
  const Static = tag('Static', { types: ['SCALAR'], refuse });
  const define = () => {
    class _A {
      @Static() static good = 1;
      @Static() accessor bad = 1;
    }
  };
  throwsCode(define, 'WRONG_PLACE', 'Static on bad', 'Make it static.');
});

test('a repeat is refused where repeatable is false', () => {
  const Once = tag('Once', { repeatable: false });
  const onMethod = () => {
    class _A {
      @Once() @Once() method() {}
    }
  };
  const onClass = () => {
    @Once()
    @Once()
    class _A {}
  };
  throwsCode(onMethod, 'REPEATED', 'Once on method');
  throwsCode(onClass, 'REPEATED', 'Once on _A');
  throwsCode(() => Once()(Once()([])), 'REPEATED');
});

test('arguments are checked at once, before the use is applied', () => {
  const Route = tag('Route', { data: z.tuple([z.string(), z.object({ retries: z.number() })]) });
  throwsCode(
    () => Route(1, { retries: 'x' }),
    'BAD_ARGUMENTS',
    'argument 1:',
    'argument 2.retries:',
  );
  throwsCode(() => tag('Raw', { raw: true })(1), 'BAD_ARGUMENTS', 'one string or none');
  const Async = tag('Async', { data: z.tuple([]).refine(async () => true) });
  throwsCode(() => Async(), 'ASYNC_SCHEMA');
});

test('a list is applied whole or not at all', async () => {
  const { Note, events, check } = recorder();
  const cause = new Error('no');
  const Broken = ATTR({ name: 'Broken', phases: ['declare'] }, () => {
    throw cause;
  });
  const work = () => {};
  const error = throwsCode(
    () => attach(work, [Note(), Broken()]),
    'HANDLER_FAILED',
    'Broken on work',
  );
  assert.is(error.cause, cause);
  throwsCode(() => attach(work, [Note(), tag('Lists', { types: ['ARRAY'] })()]), 'WRONG_PLACE');
  await check();
  assert.equal([events, attributesOf(work), Note.declarations()], [[], [], []]);
});

test('a declare handler must be synchronous', () => {
  const Slow = ATTR({ name: 'Slow', phases: ['declare'] }, () => Promise.reject(new Error('late')));
  throwsCode(() => Slow()([]), 'ASYNC_DECLARE', 'check or init');
});

test('primitives, non-uses and bad options are refused', () => {
  const Tag = tag();
  throwsCode(() => Tag()(42), 'BAD_TARGET', 'scalar()');
  throwsCode(() => attach([], ['Tag']), 'BAD_TARGET', 'a use');
  throwsCode(() => attach([], Tag(), { pkg: 1 }), 'BAD_OPTION', 'package, symbol');
  throwsCode(() => attach(class {}, Tag(), { package: class {} }), 'BAD_OPTION', 'its own package');
  throwsCode(() => Package()(() => {}), 'WRONG_PLACE', 'on a class');
});

test('a decorator without parentheses is reported at its own line', () => {
  const Start = tag('Start');
  const { line } = throwsCode(() => Start()(1), 'BAD_TARGET');
  const define = () => {
    class _A {
      @Start method() {}
    }
  };
  assert.is(throwsCode(define, 'MISSING_PARENTHESES').line, line + 3);
});

test('arguments that fit no branch of a union are told what each wanted', () => {
  const Either = tag('Either', { data: z.union([z.tuple([z.string()]), z.tuple([z.number()])]) });
  throwsCode(
    () => Either(true),
    'BAD_ARGUMENTS',
    'argument 1: ',
    'expected string',
    'expected number',
  );
  const port = z.union([z.number(), z.object({ host: z.string() })]);
  throwsCode(() => tag('Port', { data: z.tuple([port]) })({}), 'BAD_ARGUMENTS', ') or (host: ');
  const listen = Validate(z.tuple([port]))(() => {});
  throwsCode(() => listen({}), 'INVALID_VALUE', 'expected number', ') or (host: ');
});

test('a data schema for one value is told to be a tuple', () => {
  throwsCode(() => tag('Path', { data: z.string() })('/a'), 'BAD_ARGUMENTS', 'z.tuple');
  throwsCode(() => tag('Port', { data: z.object({}) })({}), 'BAD_ARGUMENTS', 'z.tuple');
  const fine = tag('Path', { data: z.tuple([z.string()]) });
  assert.not.match(throwsCode(() => fine(1), 'BAD_ARGUMENTS').message, 'z.tuple');
});

test.run();
