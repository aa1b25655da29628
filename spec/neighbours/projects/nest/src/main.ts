import { NestFactory } from '@nestjs/core';
import { run } from 'attribute-handlers';
import { OnInit } from 'attribute-handlers/handlers';
import { AppModule } from './app.module';
import { calls } from './attributes';

export class Main {
  @OnInit() static async listen() {
    const app = await NestFactory.create(AppModule, { logger: ['error'] });
    await app.listen(0, '127.0.0.1');
    console.log(`${await app.getUrl()} is listening`);
    return () => app.close().then(() => console.log(`closed after ${calls.count} counted calls`));
  }
}

run();
