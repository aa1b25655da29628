import { AttributeError } from 'attribute-handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

test("an error's fields are its own, even if a subclass has a getter of that name", () => {
  class WithGetter extends AttributeError {
    get line() {
      return 1;
    }
  }
  assert.is(new WithGetter('NO_ROLE', 'Name a role.', { at: { file: 'a.ts', line: 3 } }).line, 3);
});

test.run();
