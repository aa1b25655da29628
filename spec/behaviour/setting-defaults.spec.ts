// A field with `Env` to which the program also gives a value.
import { check, reset } from 'attribute-handlers';
import { Env } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { z } from 'zod';
import { warningsOf } from '../support/expect.js';

const UNSET = 'ATTRIBUTE_HANDLERS_UNSET';
const optional = z.string().optional();

test.before.each(() => reset({ forget: true }));
test.after.each(() => reset({ forget: true }));

test('a first value that is replaced with undefined is warned of, once', async () => {
  class Settings {
    @Env(UNSET, optional) static host = 'localhost';
    @Env(UNSET, optional) static accessor user = 'ada';
  }
  const warnings = await warningsOf(async () => {
    await check();
    await reset({ check: true });
    await check();
  });
  assert.equal([Settings.host, Settings.user, warnings.length], [undefined, undefined, 2]);
  assert.match(warnings[0], /setting-defaults.spec.ts:17: .* of host .* default to the schema/);
  assert.match(warnings[1], 'of user');
});

test("a default in the schema is not, nor is an earlier check's value", async () => {
  class Settings {
    @Env(UNSET, z.string().default('localhost')) static host = '';
    @Env(UNSET, optional) static token;
    @Env(UNSET, optional) static proxy = null;
  }
  const warnings = await warningsOf(async () => {
    process.env[UNSET] = 'set';
    await check();
    delete process.env[UNSET];
    await reset({ check: true });
    await check();
  });
  assert.equal([Settings.host, Settings.token, warnings], ['localhost', undefined, []]);
});

test('a variable that the schema itself makes undefined is not warned of', async () => {
  class Settings {
    @Env(
      UNSET,
      z.string().transform(() => undefined),
    )
    static cache = 'on';
  }
  process.env[UNSET] = 'off';
  const warnings = await warningsOf(check);
  delete process.env[UNSET];
  assert.equal([Settings.cache, warnings], [undefined, []]);
});

test('an assignment that check replaces is warned of, and one to a subclass is not', async () => {
  class Settings {
    @Env(UNSET, z.string().default('./real')) static db;
    @Env(UNSET, z.string().default('same')) static same;
    @Env(UNSET, z.string().default('a')) static inherited;
    @Env(
      UNSET,
      z
        .string()
        .default('a,b')
        .transform((text) => text.split(',')),
    )
    static hosts;
  }
  class Sub extends Settings {}
  Object.assign(Settings, { db: './real', same: 'same', hosts: Settings.hosts });
  Settings.db = 'memory';
  Sub.inherited = 'b';
  const warnings = await warningsOf(async () => {
    await check();
    await reset({ check: true });
    await check();
  });
  assert.equal([Settings.db, Sub.inherited, warnings.length], ['./real', 'b', 1]);
  assert.match(warnings[0], `assigned to db before check. Set ${UNSET}`);
});

async function checkAgainWith(text, beforeCheck = () => {}) {
  await reset({ check: true });
  process.env.SETTING_OF_A_TEST = text;
  beforeCheck();
  return warningsOf(check);
}

test('a read at import is warned of, once, if a later check gives another value', async () => {
  await reset({ forget: true });
  class Settings {
    @Env('SETTING_OF_A_TEST', z.string().default('60')) static ttl;
  }
  assert.equal([Settings.ttl, await warningsOf(check)], ['60', []]);
  assert.equal(await checkAgainWith('60'), []);
  assert.equal(await checkAgainWith('10', () => assert.is(Settings.ttl, '10')), []);
  assert.match((await checkAgainWith('20')).join(), /setting-defaults.spec.ts:\d+ read ttl before/);
  assert.equal(await checkAgainWith('30'), []);
});

test.run();
