import { attach, attachMembers, Package } from 'attribute-handlers';
import { Any, Column, Hash, List, Route, Slot, Table } from './attributes.js';

@Any()
@Table()
@Package()
export class Good<Item> {
  @Any() @Route('/') method(_id: number): void {}
  @Route('/') private hidden(): void {}
  @Route('/') get getter(): number {
    return 1;
  }
  @Route('/') static method(): void {}
  @Any() @Column() field = 1;
  @Any() @Column() generic?: Item;
  @Column() @Slot() accessor slot = 1;
  @List() accessor list: Item[] = [];
  @Hash() accessor settings = { a: 1 };
  @Any() @Slot() static count = 1;
  @List() static all: string[] = [];
}

@Table()
export abstract class Abstract {}

@Table()
export class Singleton {
  private constructor() {}
}

// @ts-expect-error a route is no class
@Route('/')
export class Misplaced {
  // @ts-expect-error nor a field
  @Route('/') field = 1;
  // @ts-expect-error a column is no method
  @Column() method(): void {}
  // @ts-expect-error an object is no method
  @Hash() other(): void {}
  // @ts-expect-error a table is no method
  @Table() third(): void {}
  // @ts-expect-error a static field is never FIELD
  @Column() static column = 1;
  // @ts-expect-error a number is no array
  @List() static count = 1;
  // @ts-expect-error nor in an accessor
  @List() accessor total = 1;
  // @ts-expect-error an array is no HASH
  @Hash() static list = [1];
}

// @ts-expect-error the parentheses are missing
@Any
export class Bare {
  // @ts-expect-error here too
  @Any method(): void {}
  // @ts-expect-error even where the method's own signature would fit
  @Any handler(_context: unknown): void {}
  // @ts-expect-error and on a field
  @Any field = 1;
  // @ts-expect-error and on an accessor
  @Any accessor slot = 1;
}

// @ts-expect-error a route is no array
Route('/')([]);
// @ts-expect-error a class is no function
Route('/')(class {});
// @ts-expect-error a primitive needs a box
Any()(1);
// @ts-expect-error one of the list does not fit
attach(() => {}, [Route('/'), List()]);
// @ts-expect-error the parentheses are missing
attach([], Any);

attachMembers(Good, { method: [Route('/'), Any()], field: Column() });
attachMembers(Good, { count: Slot() }, { static: true });
// @ts-expect-error no such member
attachMembers(Good, { mehtod: Route('/') });
// @ts-expect-error a table is no method
attachMembers(Good, { method: Table() });
