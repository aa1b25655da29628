// Random edits to a guarded model, inside a batch and outside one.
import { attach, scalar, unwrap } from 'attribute-handlers';
import { batch } from 'attribute-handlers/handlers';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { z } from 'zod';
import { throwsCode } from '../support/expect.js';
import { STACKS } from '../support/guard-stacks.js';
import { edits, hasBad, model, objectsIn, perform, stateOf } from '../support/random-edits.js';

const SCHEMA = z.any().refine((value) => !hasBad(value));
const ABORT = new Error('abort');

function holdsFor(predicate) {
  const property = fc.property(edits(5), edits(12), edits(5), predicate);
  fc.assert(property, { seed: 26, numRuns: 60, includeErrorInReport: true });
}

class Program {
  changes = [];

  constructor(stack, listener = (change) => this.changes.push(change)) {
    this.box = attach(scalar(model()), stack(SCHEMA, listener));
    this.held = objectsIn(this.box.value);
  }

  /** A refused edit does not end the script. */
  run(script) {
    for (const edit of script) {
      try {
        perform(edit, this.box, this.held);
      } catch (error) {
        if (error.code !== 'INVALID_VALUE') throw error;
      }
    }
  }

  runAndAbort(script) {
    const abort = () => {
      this.run(script);
      throw ABORT;
    };
    assert.throws(
      () => batch(abort),
      (error) => error === ABORT,
    );
  }

  /** Returns a function that asserts that all is still as it is now. */
  remember() {
    const box = unwrap(this.box);
    const reals = [...this.held, ...objectsIn(box)].map((object) => unwrap(object));
    const [before, heard] = [stateOf(reals), this.changes.length];
    return () => {
      const after = stateOf(reals);
      assert.is(after.length, before.length);
      for (const [position, part] of after.entries()) assert.is(part, before[position]);
      assert.is(this.changes.length, heard, 'no listener has heard');
    };
  }
}

/** Writes through proxies that were taken earlier, since reading them again would repair a link. */
function assertGuarded(program, proxies) {
  for (const proxy of proxies.filter((each) => each.constructor === Object)) {
    throwsCode(() => Object.assign(proxy, { probe: 'bad' }), 'INVALID_VALUE');
    const heard = program.changes.length;
    proxy.probe = 1;
    assert.is(program.changes.length, heard + 1);
  }
}

for (const [title, stack] of Object.entries(STACKS).slice(0, 2)) {
  test(`${title}: a batch that throws leaves all as it was, and guarded`, () => {
    holdsFor((earlier, script) => {
      const program = new Program(stack);
      program.run(earlier);
      const proxies = objectsIn(program.box.value);
      const assertUnchanged = program.remember();
      program.runAndAbort(script);
      assertUnchanged();
      assertGuarded(program, proxies);
    });
  });

  test(`${title}: a batch is valid at its end, or else leaves all as it was`, () => {
    holdsFor((earlier, script) => {
      const program = new Program(stack);
      program.run(earlier);
      const assertUnchanged = program.remember();
      try {
        batch(() => program.run(script));
      } catch (error) {
        assert.is(error.code, 'INVALID_VALUE', error.stack);
        assertUnchanged();
      }
      assert.not(hasBad(program.box.value));
    });
  });

  test(`${title}: an inner batch that throws takes back only its own writes`, () => {
    holdsFor((earlier, script, later) => {
      const program = new Program(stack);
      const assertAllUnchanged = program.remember();
      const outer = () => {
        program.run(earlier);
        const assertUnchanged = program.remember();
        program.runAndAbort(script);
        assertUnchanged();
        program.run(later);
        throw ABORT;
      };
      assert.throws(
        () => batch(outer),
        (error) => error === ABORT,
      );
      assertAllUnchanged();
    });
  });

  test(`${title}: a listener never sees a hole`, () => {
    const hasHole = (list) => Array.isArray(list) && Object.keys(list).length < list.length;
    holdsFor((earlier, script) => {
      const program = new Program(stack, () => {
        assert.not(program.held.map((object) => unwrap(object)).some(hasHole));
      });
      program.run([...earlier, ...script]);
    });
  });
}

test.run();
