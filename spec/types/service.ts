import { z } from 'zod';
import { Post } from '../../docs/examples/notes/routing.js';

export class Notes {
  // @ts-expect-error the handler contradicts its body's schema
  @Post('/notes', z.string()) add(_note: { text: string }): void {}
}
