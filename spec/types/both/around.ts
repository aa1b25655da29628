import {
  type AroundCall,
  ATTR,
  around,
  attach,
  attachMembers,
  compose,
  Package,
  shape,
  wrap,
} from 'attribute-handlers';
import { Memoize } from 'attribute-handlers/handlers';
import { z } from 'zod';
import { typeOf } from './attributes.js';

const Timed = around({ name: 'Timed' }, ({ self, args, proceed, data, symbol, event }) => {
  typeOf(self).is<unknown>(true);
  typeOf(args).is<unknown[]>(true);
  typeOf(data).is<unknown[]>(true);
  typeOf(symbol).is<string | symbol>(true);
  event.state.calls = event.line;
  return proceed(args);
});

const Retry = around({ name: 'Retry', data: z.tuple([z.int()]) }, async ({ proceed, data }) => {
  typeOf(data).is<[number]>(true);
  return await proceed();
});

interface Service {
  id: string;
}
const Owned = around(
  { name: 'Owned', instance: shape<Service>(), state: shape<{ calls: number }>(), enforced: true },
  ({ self, proceed, event }) => {
    typeOf(self).is<Service>(true);
    typeOf(event.state.calls).is<number | undefined>(true);
    return proceed();
  },
);

type Find = (id: string) => number;
const Doubled = around({ name: 'Doubled', target: shape<Find>() }, ({ args, proceed }) => {
  typeOf(args).is<[id: string]>(true);
  // @ts-expect-error the argument is a string
  proceed([1]);
  return 2 * proceed([args[0].trim()]);
});
// @ts-expect-error the result has to be the target's
around({ name: 'Wrong', target: shape<Find>() }, () => 'text');

const Cached = around(
  { name: 'Cached', target: shape<(id: string) => Promise<number>>() },
  async ({ proceed }) => (await proceed()) + 1,
);

function passOn({ proceed }: AroundCall): unknown {
  return proceed();
}
const Passed = around({}, passOn);
const Denied = around({ name: 'Denied' }, () => {
  throw new Error('denied');
});
const Loose = around({ name: 'Loose' }, ({ args }) => JSON.parse(String(args)));

@Timed()
@Retry(3)
@Owned()
@Package()
export class Fitting {
  id = '';
  @Timed() static make(): void {}
  @Timed() @Passed() @Denied() @Loose() count(): number {
    return 1;
  }
  @Timed() get size(): number {
    return 1;
  }
  @Timed() set limit(_value: number) {}
  @Timed() click = (): void => {};

  @Retry(3) async save(): Promise<void> {}
  @Retry(3) static async load(): Promise<void> {}
  @Retry(3) maybe(): number | Promise<number> {
    return 1;
  }
  @Retry(3) anything(): unknown {
    return 1;
  }
  @Retry(3) async generic<Item>(item: Item): Promise<Item> {
    return item;
  }
  @Retry(3) get later(): Promise<number> {
    return Promise.resolve(1);
  }
  @Retry(3) send = async (): Promise<void> => {};
  @Retry(3) private async hidden(): Promise<void> {}

  @Owned() remove(): void {}
  @Doubled() find(id: string): number {
    return id.length;
  }
  @Cached() async fetch(id: string): Promise<number> {
    return id.length;
  }
}

export class Misfits {
  // @ts-expect-error a boolean cannot be a promise
  @Retry(3) isOwner(): boolean {
    return true;
  }
  // @ts-expect-error nor can void
  @Retry(3) log(): void {}
  // @ts-expect-error nor a getter's number
  @Retry(3) get size(): number {
    return 1;
  }
  // @ts-expect-error a setter has no result
  @Retry(3) set limit(_value: number) {}
  // @ts-expect-error nor this field's function
  @Retry(3) click = (): void => {};
  // @ts-expect-error the class is no Service
  @Owned() remove(): void {}
  // @ts-expect-error it is not the target
  @Doubled() find(id: number): number {
    return id;
  }
  // @ts-expect-error the data is a number
  @Retry('3') async save(): Promise<void> {}
}

// @ts-expect-error a target rules out classes
@Doubled()
export class WithTarget {}

// @ts-expect-error its instances are no Service
@Owned()
export class NoService {}

typeOf(Timed()((id: string) => id.length)).is<(id: string) => number>(true);
typeOf(Retry(3)(async () => 1)).is<() => Promise<number>>(true);
typeOf(Retry(3)(Fitting)).is<typeof Fitting>(true);
attach(async () => {}, [Retry(3), Timed(), Memoize()]);
attachMembers(Fitting, { save: [Retry(3), Timed()], count: Timed() });
// @ts-expect-error a number cannot be a promise
Retry(3)(() => 1);
// @ts-expect-error nor in a list
attach(() => 1, [Timed(), Retry(3)]);
// @ts-expect-error nor on a member
attachMembers(Fitting, { count: Retry(3) });
// @ts-expect-error an array is not called
Timed()([]);

const Robust = compose(() => [Retry(3), Timed()]);
Robust()(async () => {});
// @ts-expect-error the shorthand keeps the rule
Robust()(() => {});

export function retried<Code extends () => Promise<unknown>>(code: Code): Code {
  return Timed()(Retry(3)(code));
}

ATTR({ name: 'Role', phases: [], enforced: true });
wrap({ name: 'Guard', enforced: true }, () => ({}));
// @ts-expect-error it makes no proxy
around({ name: 'Deep', deep: true }, passOn);
// @ts-expect-error it has no phases
around({ name: 'Late', phases: ['init'] }, passOn);
