import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Env } from 'attribute-handlers/handlers';
import { z } from 'zod';

export class Settings {
  @Env('PORT', z.coerce.number().int().default(3000)) static port: number;
  @Env('NOTES_FILE', z.string().default(join(tmpdir(), 'notes.jsonl'))) static file: string;
  @Env('NOTES_CLOSED', z.stringbool().default(false)) static isClosed: boolean;
}
