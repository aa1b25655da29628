import {
  ATTR,
  type Attribute,
  type AttributeEvent,
  attach,
  attachMembers,
  compose,
  type Demands,
  definePackage,
  mark,
  only,
  type Scalar,
  scalar,
  shape,
  type Use,
  wrap,
} from 'attribute-handlers';
import { type output, type ZodType, z } from 'zod';
import { Any, Route, typeOf } from './attributes.js';

// biome-ignore lint/suspicious/noExplicitAny: it fits every list of parameters
export type Async = (...args: any[]) => Promise<unknown>;

export const Retry = wrap(
  { name: 'Retry', types: ['CODE'], target: shape<Async>() },
  ({ referent }) => {
    typeOf(referent).is<Async>(true);
    return function (this: unknown, ...args) {
      return referent.apply(this, args).catch(() => referent.apply(this, args));
    };
  },
);
wrap({ name: 'Traps', types: ['CODE'], target: shape<Async>() }, () => ({
  apply: (target, self, args) => Reflect.apply(target, self, args),
}));
// @ts-expect-error what stands in its place must have the type too
wrap({ name: 'Wrong', types: ['CODE'], target: shape<Async>() }, () => () => 1);

export const Text = ATTR(
  { name: 'Text', types: ['SCALAR'], target: shape<string>() },
  ({ referent, replace }) => {
    typeOf(referent).is<Scalar<string>>(true);
    replace('text');
    // @ts-expect-error a number is no text
    replace(1);
  },
);
export const Label = ATTR({ name: 'Label', types: ['CODE'], phases: [], target: shape<string>() });
const Names = ATTR({ name: 'Names', types: ['ARRAY'], phases: [], target: shape<string[]>() });

export interface Service {
  name: string;
}
type ServiceClass = new () => Service;
const Managed = ATTR(
  { name: 'Managed', types: ['CLASS'], target: shape<ServiceClass>() },
  (event) => typeOf(event.referent).is<ServiceClass>(true),
);
wrap({ name: 'Each', types: ['CLASS'], target: shape<ServiceClass>() }, ({ referent }) => {
  typeOf(referent).is<Service>(true);
  return {};
});

const describe = (event: AttributeEvent): string => event.name;
export const Every = ATTR(
  {
    name: 'Every',
    types: ['CODE'],
    perInstance: true,
    instance: shape<Service>(),
    state: shape<{ timer: number }>(),
  },
  (event) => {
    typeOf(event.instance.name).is<string>(true);
    typeOf(event.state.timer).is<number | undefined>(true);
    // @ts-expect-error no such key
    event.state.tiemr = 1;
    return describe(event);
  },
);
ATTR({ name: 'Once', instance: shape<Service>() }, ({ instance }) =>
  typeOf(instance).is<Service | undefined>(true),
);
const Part = ATTR({ name: 'Part', phases: [], instance: shape<Service>() });

@Managed()
@Part()
export class Good<Item, Word extends string> {
  name = 'good';
  @Retry() async load(_id: number): Promise<void> {}
  @Retry() async find<Key>(key: Key): Promise<[Key, Item?]> {
    return [key];
  }
  @Retry() private async hidden(): Promise<void> {}
  @Retry() static async warm(): Promise<void> {}
  @Text() title = '';
  @Text() private secret = '';
  @Text() accessor word!: Word;
  @Text() bound!: Word;
  @Text() static motto: 'a' | 'b' = 'a';
  @Names() accessor names: Word[] = [];
  @Label() get caption(): string {
    return '';
  }
  @Every() tick(): void {}
  @Every() private tock(): void {}
  @Part() count = 0;
}

export class Named<Word extends string> {
  name!: Word;
  @Every() tick(): void {}
}

// @ts-expect-error its instances have no name
@Managed()
// @ts-expect-error nor here
@Part()
export class Bad<Item> {
  // @ts-expect-error it is not async
  @Retry() count(): number {
    return 1;
  }
  // @ts-expect-error nor is a private one
  @Retry() private hidden(): void {}
  // @ts-expect-error nor a generic one
  @Retry() echo<Key>(key: Key): Key[] {
    return [key];
  }
  // @ts-expect-error nor a static one
  @Retry() static warm(): void {}
  // @ts-expect-error a field is no method
  @Retry() field = 1;
  // @ts-expect-error a number is no text
  @Text() size = 1;
  // @ts-expect-error nor in an accessor
  @Text() accessor width = 1;
  // @ts-expect-error it may be undefined
  @Text() maybe?: string;
  // @ts-expect-error an item may be anything
  @Text() accessor item!: Item;
  // @ts-expect-error in a field too
  @Text() other!: Item;
  // @ts-expect-error numbers are no names
  @Names() accessor numbers = [1];
  // @ts-expect-error the getter holds a number
  @Label() get caption(): number {
    return 1;
  }
  // @ts-expect-error its instances have no name
  @Every() tick(): void {}
  // @ts-expect-error for a field too
  @Part() part = 0;
}

export class Statics {
  name = '';
  // @ts-expect-error a static method has no instance
  @Every() static tick(): void {}
}

const load = async (id: number) => id;
const count = () => 1;
typeOf(Retry()(load)).is<typeof load>(true);
attach(load, [Retry(), Route('/')]);
attach(scalar('a'), Text());
attach(Named, Part());
mark(load, Retry(), Any());
definePackage('Jobs').mark(load, Retry());
attachMembers(Good, { load: [Retry(), Every()], title: Text() });
attachMembers(Good, { warm: Retry() });
export const retrying = <Code extends Async>(code: Code): Code => attach(Retry()(code), Retry());
// @ts-expect-error it is not async
Retry()(count);
// @ts-expect-error in attach
attach(count, [Route('/'), Retry()]);
// @ts-expect-error in mark
mark(count, Retry());
// @ts-expect-error in a package's mark
definePackage('Jobs').mark(count, Retry());
// @ts-expect-error in attachMembers
attachMembers(Bad, { count: [Route('/'), Retry()] });
// @ts-expect-error its instances have no name
attachMembers(Bad, { tick: Every() });
// @ts-expect-error a function has no instance
Every()(count);
// @ts-expect-error the box holds a number
attach(scalar(1), Text());

for (const { referent, replace } of Retry.declarations()) {
  typeOf(referent).is<Async>(true);
  // @ts-expect-error it is not async
  replace(count);
}
for (const { referent } of Label.declarations()) typeOf(referent).is<() => string>(true);

const Either = Names.handle({ types: ['CODE'], target: shape<Async>() }, ({ referent }) =>
  typeOf(referent).is<Async>(true),
).handle({ types: ['CLASS'] }, () => {});

export const Post = compose(<S extends ZodType>(path: string, _body: S) =>
  only(shape<(input: output<S>) => unknown>(), Route(path)),
);
const Note = z.object({ text: z.string() });
const Sturdy = compose(() => [Route('/'), Retry(), Post('/', Note)]);

@Either()
export class Composed {
  @Either() accessor names = [''];
  @Either() async load(): Promise<void> {}
  // @ts-expect-error each handler keeps its own target
  @Either() accessor numbers = [1];
  // @ts-expect-error as does this one
  @Either() count(): void {}

  @Post('/', Note) add(_note: { text: string }): void {}
  @Post('/', Note) ignore(): void {}
  // @ts-expect-error the body's text is no number
  @Post('/', Note) contradict(_note: { text: number }): void {}
  @Sturdy() async both(_note: { text: string }): Promise<void> {}
  // @ts-expect-error one part wants it async
  @Sturdy() first(_note: { text: string }): void {}
  // @ts-expect-error and another wants a note
  @Sturdy() async second(_note: number): Promise<void> {}
  // @ts-expect-error only narrows what is narrow already
  @only(shape<() => unknown>(), Retry()) third(): void {}
}

export const asWritten: Attribute<'CODE', unknown[], unknown[], Demands<'CODE', Async>> = Retry;
export const asAnyUse: Use<'CODE'> = Retry();
typeOf(compose(() => [Route('/'), Any()])()).is<Use<'CODE'>>(true);
// @ts-expect-error a schema is no shape
ATTR({ name: 'Schema', target: z.string() }, () => {});

@Part()
export class Singleton {
  name = '';
  private constructor() {}
}
