import { run } from 'attribute-handlers';
import { Env, OnCheck, OnEnd, OnInit } from 'attribute-handlers/handlers';
import { z } from 'zod';

const quoting = z.string().refine(() => false, { error: ({ input }) => `"${input}" is no good` });

export class Service {
  @Env('APP_PORT', z.coerce.number()) static port;
  @Env('APP_MODE', z.enum(['production', 'test'])) static accessor mode;
  @Env('APP_JSON', z.string().transform(JSON.parse).optional()) static json;
  @Env('APP_KEY', quoting.optional()) static key;
  @Env('APP_USER', z.string()) static user;

  @OnCheck() static verify() {
    console.log('check');
  }
  @OnInit() static async open() {
    // biome-ignore lint/complexity/noThisInStatic: a hook is called on its class
    console.log('open', this.port, this.mode);
    return () => console.log('close');
  }
  @OnEnd() static report() {
    console.log('report', Service.user);
  }
}

OnInit()(() => () => console.log('clean up'));
OnInit({ timeout: 20 })(function connect() {
  return process.env.APP_HANGS && new Promise(() => {});
});

await run(() => console.log('main'));
