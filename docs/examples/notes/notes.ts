import { Package, params } from 'attribute-handlers';
import { Body, Get, Post, Query } from './routing.js';
import type { Store } from './store.js';

@Package()
export class Notes {
  constructor(private readonly store: Store) {}

  @Get('/notes')
  @params(Query('with'))
  list(word: string | null): string[] {
    return this.store.notes.filter((note) => note.includes(word ?? ''));
  }

  @Post('/notes')
  @params(Body())
  async add(note: string): Promise<{ id: number }> {
    return { id: await this.store.add(note) };
  }
}
