import { Any, List, Param } from './both/attributes.js';

export class Legacy {
  @List() items: string[] = [];
  @List() private hidden: string[] = [];
  // @ts-expect-error a number is no array
  @List() total = 1;
  constructor(@Param('db') _db: object) {}
  show(@Param('id') _id: number): void {}
  // @ts-expect-error ANY leaves parameters out
  method(@Any() _id: number): void {}
}
