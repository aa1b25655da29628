const start = performance.now();
const loaded = await import(process.argv[2]);
const time = performance.now() - start;
if (!Object.keys(loaded).length && !Reflect.getMetadata) throw new Error('nothing was loaded');
console.log(JSON.stringify({ time }));
