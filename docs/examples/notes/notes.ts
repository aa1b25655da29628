import { Package, params } from 'attribute-handlers';
import { Body, Get, Post, Query } from './routing.js';
import type { Transaction } from './transaction.js';

@Package()
export class Notes {
  constructor(private readonly transaction: Transaction) {}

  @Get('/notes')
  @params(Query('with'))
  list(word: string | null): string[] {
    return this.transaction.notes.filter((note) => note.includes(word ?? ''));
  }

  @Post('/notes')
  @params(Body())
  add(note: string): { id: number } {
    return { id: this.transaction.add(note) };
  }
}
