import { Any, List } from './both/attributes.js';

export class Legacy {
  // @ts-expect-error a per-instance attribute needs `accessor`
  @List() items: string[] = [];
  // @ts-expect-error parameters take no attributes
  method(@Any() _id: number): void {}
}
