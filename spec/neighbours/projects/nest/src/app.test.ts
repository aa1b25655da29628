import { readFile } from 'node:fs/promises';
import { Test } from '@nestjs/testing';
import { ATTR, AttributeError, check } from 'attribute-handlers';
import { AppModule } from './app.module';
import { ON_CLASSES, ON_METHODS } from './attributes';
import { Repo } from './controllers';

const Here = ATTR({ name: 'Here', phases: [] });

interface TakesUpLines {
  butCompilesToNothing: true;
}

@Here('class')
class Placed {
  @Here('method') method(_argument?: TakesUpLines) {}
}

test('file and line are exact', async () => {
  const lines = (await readFile(__filename, 'utf8')).split('\n');
  const declarations = Here.declarations(Placed);
  expect(declarations).toHaveLength(2);
  for (const { file, line = 0, data } of declarations) {
    expect(file).toBe(__filename);
    expect(lines[line - 1]).toContain(`@Here('${data[0]}')`);
  }
});

test('errors are AttributeErrors, and Errors', () => {
  expect(() => Here.get(undefined as never)).toThrow(AttributeError);
  expect(() => Here.get(undefined as never)).toThrow(Error);
});

test('the service answers with a provider overridden', async () => {
  jest.spyOn(console, 'warn').mockImplementation(() => {});
  await check();
  const testing = await Test.createTestingModule({ imports: [AppModule] })
    .overrideProvider(Repo)
    .useValue({ find: (id: string) => `mock ${id}` })
    .compile();
  const app = testing.createNestApplication();
  await app.listen(0, '127.0.0.1');
  const url = await app.getUrl();
  const prefixes = [
    ...Object.keys(ON_METHODS).map((name) => `method/${name}`),
    ...Object.keys(ON_CLASSES).map((name) => `class/${name}`),
  ];
  try {
    for (const prefix of prefixes) {
      expect(await (await fetch(`${url}/${prefix}/above/7`)).text()).toBe('mock 7');
      expect((await fetch(`${url}/${prefix}/guard-below`)).status).toBe(403);
    }
  } finally {
    await app.close();
  }
});
