import { Package } from 'attribute-handlers';
import { OnInit } from 'attribute-handlers/handlers';
import type { Store } from './store.js';

/** One request's unit of work. It has the store to itself, and changes it only at `commit`. */
@Package()
export class Transaction {
  readonly #added: string[] = [];

  constructor(private readonly store: Store) {}

  // The function that unlocks is this hook's clean-up.
  @OnInit() begin(): Promise<() => void> {
    return this.store.lock();
  }

  get notes(): string[] {
    return [...this.store.notes, ...this.#added];
  }

  add(note: string): number {
    return this.store.notes.length + this.#added.push(note) - 1;
  }

  commit(): Promise<void> {
    return this.store.append(this.#added.splice(0));
  }
}
