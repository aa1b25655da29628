// The program for the plug-in. No class in it has @Package(), but for the one that has another name.
import * as api from 'attribute-handlers';
import { attach, mark as markAs, Package, run } from 'attribute-handlers';
import { Memoize, OnInit, Watch } from 'attribute-handlers/handlers';
import * as own from './attributes.js';
import { files, Short, Step, trace } from './attributes.js';
import './view.js';

declare const LINE: number;

interface TakesUpLines {
  butCompilesToNothing: true;
}

const changes: unknown[] = [];
const started: string[] = [];

@Step(LINE)
@Watch(({ path }) => changes.push(...path))
export class Account {
  static open(): Account {
    return new Account();
  }
  balance = 0;
  greeting = '件 😀 é'; @Step(LINE) deposit(_amount?: TakesUpLines): void {}
  @own.Step(LINE) @Short(
    LINE - 1,
  ) withdraw(): void {}
}

let dialect = '';
function noteDialect(_holder: unknown, key: unknown): void {
  dialect = typeof key === 'string' ? 'legacy' : 'standard';
}

@Package('Given')
class Written {
  @Step(LINE) @noteDialect method(): void {}
}

class Db {
  static create(): Db {
    return new Db();
  }
  @OnInit() open(): void {
    started.push('db');
  }
}

let calls = 0;
markAs(fib, Step(LINE), Memoize());
export function fib(n: number): number {
  calls++;
  return n < 2 ? n : fib(n - 1) + fib(n - 2);
}

Step(LINE)([]);
attach({}, [Step(LINE)], { symbol: 'settings' });
api.attach(api.scalar(1), own.Step(LINE), { symbol: 'box' });
Account.open().balance = 1;
Db.create();

run(() => {
  const results = {
    dialect,
    trace,
    files: [...files],
    behaviour: [changes, started, fib(20), calls, Step.has(Written, 'method')],
    isStackMapped: new Error().stack?.includes(`main.ts:${LINE}:`),
  };
  console.log(`RESULTS ${JSON.stringify(results)}`);
});
