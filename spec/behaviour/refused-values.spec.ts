import { ATTR, attach, createDispatcher } from 'attribute-handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { survivors, throwsCode } from '../support/expect.js';

function setUp() {
  const dispatcher = createDispatcher();
  const ended = [];
  const Closes = ATTR({ name: 'Closes', dispatcher, types: ['VAR'], phases: ['end'] }, (event) =>
    ended.push(event.referent),
  );
  const Refuses = ATTR(
    { name: 'Refuses', dispatcher, types: ['VAR'], phases: ['check', 'end'] },
    () => {
      throw new Error('no');
    },
  );
  return { ...dispatcher, ended, Closes, Refuses };
}

const WAYS = {
  'a value': ({ Refuses }, value) => Refuses()(value),
  'a value with another attribute that has passed': ({ Closes, Refuses }, value) =>
    attach(value, [Closes(), Refuses()]),
  'a named value': ({ Refuses }, value) => attach(value, Refuses(), { symbol: 'pool' }),
};

for (const [title, apply] of Object.entries(WAYS)) {
  for (const phase of ['check', 'init']) {
    test(`${title} that is refused after ${phase} is collected, and stops nothing`, async () => {
      const program = setUp();
      const refuseOne = () => {
        const value = {};
        throwsCode(() => apply(program, value), 'CHECK_FAILED');
        return new WeakRef(value);
      };
      await program[phase]();
      assert.is(await survivors([refuseOne(), refuseOne()]), 0);
      await program.init();
      await program.end();
      assert.equal(program.ended, []);
    });
  }
}

test.run();
