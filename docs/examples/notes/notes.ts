import { Package } from 'attribute-handlers';
import { z } from 'zod';
import { UnlessClosed } from './guard.js';
import { Get, Post } from './routing.js';
import type { Transaction } from './transaction.js';

@UnlessClosed()
@Package()
export class Notes {
  constructor(private readonly transaction: Transaction) {}

  @Get('/notes', z.object({ with: z.string().default('') }))
  list(query: { with: string }): string[] {
    return this.transaction.notes.filter((note) => note.includes(query.with));
  }

  @Post('/notes', z.string().min(1))
  add(note: string): { id: number } {
    return { id: this.transaction.add(note) };
  }
}
