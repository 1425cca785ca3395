// A redis-server of the caller's own, on a free port of the loopback interface.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { redisServer } from '../../scripts/redis-server.js';

/** A port that was just reserved and closed. */
export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts a process. `until(pattern)` waits for it to have printed a match. */
export function startProcess(command, args, options) {
  const child = spawn(command, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  const ended = once(child, 'close').then(([code]) => code);
  const started = { output: '', ended };
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text) => {
      started.output += text;
      child.emit('output');
    });
  }
  started.until = async (pattern) => {
    while (!pattern.test(started.output)) {
      const isOver = await Promise.race([
        once(child, 'output').then(() => false),
        ended.then(() => true),
      ]);
      if (isOver && !pattern.test(started.output))
        throw new Error(`${command} ended without printing ${pattern}:\n${started.output}`);
    }
    return started;
  };
  started.stop = (signal = 'SIGKILL') => {
    child.kill(signal);
    return ended;
  };
  return started;
}

/** It has a password, and writes every command to disk before it answers. `extra` has further flags. */
export async function startRedis(...extra) {
  const [port, folder] = [await freePort(), mkdtempSync(join(tmpdir(), 'ulmus-redis-'))];
  const password = `secret${port}`;
  const settings = {
    port,
    bind: '127.0.0.1',
    dir: folder,
    requirepass: password,
    save: '',
    appendonly: 'yes',
    appendfsync: 'always',
  };
  const args = Object.entries(settings)
    .flatMap(([name, value]) => [`--${name}`, `${value}`])
    .concat(extra);
  const launch = () => startProcess(redisServer(), args).until(/Ready to accept connections/);
  let server = await launch();
  return {
    url: `redis://:${password}@127.0.0.1:${port}`,
    password,
    port,
    async restart() {
      await server.stop();
      server = await launch();
    },
    async stop() {
      await server.stop();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
