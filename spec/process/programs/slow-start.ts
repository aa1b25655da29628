// A program that gets SIGTERM as a start hook begins which needs most of `endTimeout`.
import { run } from 'attribute-handlers';
import { OnInit } from 'attribute-handlers/handlers';

OnInit()(async () => {
  // This timer is set before the deadline's, so it fires first however slow the machine is.
  const connected = new Promise((resolve) => setTimeout(resolve, 700));
  process.kill(process.pid, 'SIGTERM');
  await connected;
  console.log('opened');
  return () => console.log('closed');
});

setInterval(() => {}, 1000);
await run({ endTimeout: 1000 });
