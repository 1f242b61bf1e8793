import { answers, freePort, start } from './processes.js';

/** Serves an application of this folder, such as `notes:app`. */
export async function startFastApi(app) {
  const port = await freePort();
  const origin = `http://127.0.0.1:${port}`;
  const args = ['-B', '-m', 'uvicorn', '--app-dir', 'test/interop/servers', '--port', port, app];
  return { origin, stop: await start('/usr/bin/python3', args, answers(origin)) };
}

export const startDjango = (...flags) => startScript('shop.py', ...flags);

export async function startScript(name, ...flags) {
  const port = await freePort();
  const origin = `http://127.0.0.1:${port}`;
  const args = ['-B', `test/interop/servers/${name}`, port, ...flags];
  return { origin, stop: await start('/usr/bin/python3', args, answers(origin)) };
}
