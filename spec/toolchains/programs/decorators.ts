// The conformance program. The runner writes each line's own number in place of `LINE`.
import { ATTR, type AttributeEvent, attrs, Package, run } from 'attribute-handlers';
import { Memoize, Watch } from 'attribute-handlers/handlers';
import { z } from 'zod';

declare const LINE: number;

const seen = {
  phases: [] as string[],
  order: [] as number[],
  package: [] as string[],
  'text lists': [] as unknown[],
};
const places: boolean[] = [];
const changes: string[] = [];

const Trace = ATTR({ name: 'Trace', phases: ['declare', 'check', 'init', 'end'] }, ({ phase }) => {
  seen.phases.push(phase);
  return phase === 'declare' ? undefined : Promise.resolve();
});

const Step = ATTR({ name: 'Step', data: z.tuple([z.number(), z.number()]) }, (event) => {
  const [position, line] = event.data;
  seen.order.push(position);
  seen.package.push(event.package.name);
  places.push(event.line === line && !!event.file?.endsWith('decorators.ts'));
});

class Base {
  @ATTR('CODE') static Loud({ symbol, data }: AttributeEvent): void {
    seen['text lists'].push([symbol, data]);
  }
}

@Step(7, LINE)
@Package('Parent')
class Parent extends Base {
  @Step(5, LINE) static count = 1;
  @Step(2, LINE)
  @Step(1, LINE)
  field = 1;
  @Step(6, LINE) static make(): void {}
  @Step(3, LINE) @Trace() method(): void {}
  @Step(4, LINE) get getter(): number {
    return 1;
  }
}

class Middle extends Parent {}

@Package('Child')
class Child extends Middle {
  @Step(8, LINE) override method(): void {}
  @attrs('Loud(1..3, a => b)') shout(): void {}
}

class Lone {
  @Watch(({ path }) => changes.push(`list.${path}`)) static list: number[] = [];
}

@Watch(({ path }) => changes.push(`account.${path}`))
class Account {
  static open(): Account {
    return new Account();
  }
  balance = 0;
  @Memoize() deposit(amount: number): void {
    this.balance += amount;
  }
}

const Owner = ATTR({ name: 'Owner' }, (event) =>
  seen.package.push(String(event.package.class === Solo)),
);
// With only a static field to go by, the class still has to become known.
class Solo {
  @Owner() static only = 1;
}

run(() => {
  const account = new Account();
  account.deposit(1);
  account.deposit(1);
  Lone.list.push(1);
  const wrap = changes.splice(0);
  Account.open().deposit(1);
  const inheritance = ['method', 'getter'].map((member) => Step.get(new Child(), member)?.[0]);
  return { wrap, inheritance, 'own name': changes, 'file and line': places.every(Boolean) };
}).then((results) => console.log(`RESULTS ${JSON.stringify({ ...seen, ...results })}`));
