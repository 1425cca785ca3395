// node examples/server/main.js [PORT] serves a letter classifier on loopback.
import { ElmClassifier } from 'ulmus';
import { loadSample } from 'ulmus/samples';
import { createApp } from './app.js';

const { X, y } = loadSample('letter');
const app = createApp(await new ElmClassifier().fitAsync(X, y));
const address = await app.listen({ host: '127.0.0.1', port: Number(process.argv[2] ?? 3000) });
console.log(`Listening on ${address}`);

for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => app.close());
