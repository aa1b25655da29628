// What only standard decorators allow.
import { Memoize, Watch } from 'attribute-handlers/handlers';

const fields: unknown[] = [];
const report = (name: string): ReturnType<typeof Watch> => Watch(() => fields.push(name));

class Cart {
  @report('top') @report('low') items: number[] = [];
  @report('private') #notes: number[] = [];
  @Memoize() #note(): void {
    this.#notes.push(1);
  }
  fill(): void {
    this.items.push(1);
    this.#note();
    this.#note();
  }
}
new Cart().fill();

@report('unseen')
class Counter {
  #count = 0;
  next(): number {
    return ++this.#count;
  }
}

let detected: unknown;
try {
  detected = new Counter().next();
} catch (error) {
  detected = (error as { code: string }).code;
}
console.log(`RESULTS ${JSON.stringify({ fields, 'private detection': detected })}`);
