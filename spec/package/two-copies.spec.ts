import * as source from 'attribute-handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as built from '../../dist/index.js';

test('two loaded copies share one registry and dispatcher', async () => {
  assert.is.not(source.ATTR, built.ATTR);
  const seen = [];
  const First = source.ATTR({ name: 'First' }, (event) => seen.push(event.package.name));
  const Second = built.ATTR({ name: 'Second' }, () => Promise.reject(new Error('no')));
  @built.Package('Shared')
  class Both {
    @Second() @First() method() {}
  }
  built.attach(source.scalar(1), First());
  const error = await built.check().catch((thrown) => thrown);
  assert.equal(seen, ['Shared', 'main']);
  assert.is(built.attributesOf(Both, 'method').length, 2);
  assert.is(source.MAIN, built.MAIN);
  assert.instance(error, source.AttributeError);
  assert.instance(error, built.AttributeError);
  assert.not.instance(error, class extends source.AttributeError {});
});

test('the built error class keeps its name', () => {
  assert.is(built.AttributeError.name, 'AttributeError');
});

test.run();
