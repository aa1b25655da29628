// Where an override's hook runs among the other hooks of its instance.
import { Package, start } from 'attribute-handlers';
import { OnEnd, OnInit } from 'attribute-handlers/handlers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

let log = [];
const note = (word) => void log.push(word);

/** The hooks that run in the life of one instance. */
async function lifeOf(Class) {
  log = [];
  const { end: endScope } = await start(() => new Class());
  await endScope();
  return log.join(' ');
}

test('an override runs where it is written, if the parent has no later hook', async () => {
  @Package()
  class Parent {
    @OnInit() start() {}
    @OnEnd() stop() {}
  }
  @Package()
  class Child extends Parent {
    @OnInit() connect() {
      note('connect');
    }
    @OnInit() override start() {
      note('start');
    }
    @OnEnd() disconnect() {
      note('disconnect');
    }
    @OnEnd() override stop() {
      note('stop');
    }
  }
  @Package()
  class Grandchild extends Child {
    @OnInit() warm() {
      note('warm');
    }
    @OnInit() override start() {
      note('restart');
    }
  }
  assert.is(await lifeOf(Child), 'connect start stop disconnect');
  assert.is(await lifeOf(Grandchild), 'connect warm restart stop disconnect');
});

test('an override stays ahead of a later start-up hook of any parent', async () => {
  @Package()
  class Root {
    @OnInit() open() {}
  }
  @Package()
  class Parent extends Root {
    @OnInit() migrate() {
      note('migrate');
    }
  }
  @Package()
  class Child extends Parent {
    @OnInit() warm() {
      note('warm');
    }
    @OnInit() override open() {
      note('open');
    }
  }
  assert.is(await lifeOf(Child), 'open migrate warm');
});

test('an override of an override stays behind what that one follows', async () => {
  @Package()
  class Root {
    @OnInit() start() {}
  }
  @Package()
  class Parent extends Root {
    @OnInit() connect() {
      note('connect');
    }
    @OnInit() override start() {}
    @OnInit() announce() {
      note('announce');
    }
  }
  @Package()
  class Child extends Parent {
    @OnInit() override start() {
      note('start');
    }
  }
  assert.is(await lifeOf(Child), 'connect start announce');
});

test("an override keeps its turn among the parent's end hooks", async () => {
  @Package()
  class Parent {
    @OnEnd() close() {}
    @OnEnd() flush() {
      note('flush');
    }
  }
  @Package()
  class Child extends Parent {
    @OnEnd() override close() {
      note('close');
    }
  }
  assert.is(await lifeOf(Child), 'flush close');
});

test.run();
