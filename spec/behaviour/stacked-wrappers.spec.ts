import { ATTR, wrap } from 'attribute-handlers';
import { Deprecated, Memoize } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const forward = (code) =>
  function (...args) {
    return code.apply(this, args);
  };
const Wrapped = wrap({ name: 'Wrapped' }, ({ referent }) => forward(referent));
const Replaced = ATTR({ name: 'Replaced', phases: ['declare'] }, ({ referent, replace }) =>
  replace(forward(referent)),
);

/** Another library's decorator, which marks the function that it is given. */
function Public(first, _second, descriptor) {
  (descriptor?.value ?? first).isPublic = true;
}

for (const Above of [Wrapped, Replaced, Memoize]) {
  test(`${Above.name} keeps a property that was set on the wrapper below it`, () => {
    class Pages {
      @Above() @Public @Wrapped() home() {}
      @Above() @Deprecated() @Public @Memoize() about() {}
    }
    assert.equal([Pages.prototype.home.isPublic, Pages.prototype.about.isPublic], [true, true]);
  });
}

test.run();
