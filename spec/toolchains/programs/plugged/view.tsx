import { Step as Aliased } from './attributes.js';

declare const LINE: number;
declare const make: (tag: string) => string;

export default class {
  @Aliased(LINE) render(): unknown {
    return <p />;
  }
}
