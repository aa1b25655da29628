import { List, Route, Slot } from './both/attributes.js';

export class Standard {
  @List() items: string[] = [];
  @Slot() #count = 1;
  @Slot() callback = (): void => {};
  @Route('/') #hidden(): void {}
  // @ts-expect-error a number is no array
  @List() total = 1;
  // @ts-expect-error an accessor is no function
  @Route('/') accessor slot = 1;
}
