// A settings object that refuses bad writes and announces good ones.
import { AttributeError, attach } from 'attribute-handlers';
import { Validate, Watch } from 'attribute-handlers/handlers';
import { z } from 'zod';

const Settings = z.object({
  theme: z.enum(['dark', 'light']),
  server: z.object({ port: z.int().min(1024), hosts: z.array(z.string()).max(2) }),
});

const settings = attach({ theme: 'dark', server: { port: 8080, hosts: ['alpha'] } }, [
  Validate(Settings),
  Watch(({ path, value, previous }) => console.log(`${path.join('.')}: ${previous} -> ${value}`)),
]);

settings.theme = 'light';
settings.server.hosts.push('beta');
try {
  settings.server.hosts.push('gamma');
} catch (error) {
  if (!(error instanceof AttributeError)) throw error;
  console.log(`refused: ${error.code}`);
}
console.log(JSON.stringify(settings));
