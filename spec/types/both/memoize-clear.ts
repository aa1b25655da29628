import { Memoize } from 'attribute-handlers/handlers';

class Repo {
  @Memoize() find(_id: number): void {}
  @Memoize() static open(_url: string): void {}
  @Memoize() private secret(_id: number): void {}

  refresh(): void {
    this.secret(1);
    Memoize.clear(this);
    Memoize.clear(this, 'find');
    Memoize.clear(this, 'find', { args: [1] });
    // @ts-expect-error it takes a number
    Memoize.clear(this, 'find', { args: ['1'] });
    Memoize.clear(this, 'secret', { args: [1] });
  }
}
const square = Memoize()((n: number) => n * n);

Memoize.clear(square);
Memoize.clear(square, { args: [1] });
Memoize.clear(square, undefined, { args: [1] });
Memoize.clear(Repo, undefined, { static: true });
Memoize.clear(Repo, 'find', { args: [1] });
Memoize.clear(Repo, 'open', { args: ['a'], static: true });
// @ts-expect-error it takes a number
Memoize.clear(square, { args: ['1'] });
// @ts-expect-error it takes a number
Memoize.clear(new Repo(), 'find', { args: ['1'] });
// @ts-expect-error it takes a string
Memoize.clear(Repo, 'open', { args: [1] });
// @ts-expect-error arguments are those of one method
Memoize.clear(new Repo(), undefined, { args: [1] });
// @ts-expect-error a primitive has no results
Memoize.clear('find');
