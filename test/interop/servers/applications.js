import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { answers, freePort, start } from './processes.js';

const bin = (name) => resolve('test/interop/node_modules/.bin', name);

/** Starts an application with a scratch folder. `commandFor` gives its command line. */
async function startIn(commandFor) {
  const [folder, port] = [mkdtempSync(join(tmpdir(), 'pathto-')), await freePort()];
  const file = (name, text) => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
  const origin = `http://127.0.0.1:${port}`;
  const [command, ...args] = commandFor({ folder, port, file });
  const stop = await start(command, args, answers(origin), { cwd: folder });
  return {
    origin,
    stop: () => Promise.resolve(stop()).then(() => rmSync(folder, { recursive: true })),
  };
}

export const startJsonServer = () =>
  startIn(({ port, file }) => [
    bin('json-server'),
    '--host',
    '127.0.0.1',
    '--port',
    port,
    file('db.json', '{ "notes": [] }'),
  ]);

export const startPouchDb = () =>
  startIn(({ port }) => [
    bin('pouchdb-server'),
    '--host',
    '127.0.0.1',
    '--port',
    port,
    '--in-memory',
    '--no-stdout-logs',
  ]);

export const startRegistry = () =>
  startIn(({ folder, port, file }) => {
    const storage = {
      filesystem: { rootdirectory: join(folder, 'data') },
      delete: { enabled: true },
    };
    const config = { version: 0.1, storage, http: { addr: `127.0.0.1:${port}` } };
    return ['docker-registry', 'serve', file('config.yml', JSON.stringify(config))];
  });
