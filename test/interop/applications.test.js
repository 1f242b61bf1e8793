// Whole jobs on applications that describe nothing, with the package as users install it.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith } from '../support/cli.js';
import { listOf } from '../support/servers.js';
import { startJsonServer, startPouchDb, startRegistry } from './servers/applications.js';

const numbers = Array.from({ length: 60 }, (_, index) => index + 1);

async function packed() {
  const folder = folderWith();
  const tarball = execFileSync(
    'npm',
    ['pack', '--silent', '--ignore-scripts', '--pack-destination', folder],
    { encoding: 'utf8' },
  );
  execFileSync('tar', ['-xzf', tarball.trim().split('\n').at(-1)], { cwd: folder });
  return createRequire(join(folder, 'package/package.json'))('pathto');
}

async function started(start) {
  const { origin, stop } = await start();
  onTestFinished(stop);
  return origin;
}

async function keepNotes(api) {
  let created;
  for (const n of numbers) created = await api.notes.post({ json: { n, isEven: n % 2 === 0 } });
  expect((await listOf(api.notes({ _page: 1, _limit: 7 }).$items())).map(({ n }) => n)).toEqual(
    numbers,
  );
  expect(await listOf(api.notes({ isEven: true }).$items())).toHaveLength(30);
  await api.notes(60).patch({ json: { n: 0 } });
  expect(await api.$follow('location', { from: created }).get().json()).toMatchObject({
    id: 60,
    n: 0,
  });
  for (const n of numbers) await api.notes(n).delete();
  expect(await api.notes.get().json()).toEqual([]);
}

test('json-server', async () => keepNotes((await packed()).pathTo(await started(startJsonServer))));

test('json-server, by a description in several files', async () => {
  const folder = folderWith({
    'openapi.yaml': `{ openapi: 3.0.3, servers: [{ url: "https://notes.test" }],
      paths: { /notes: { $ref: paths/notes.yaml }, "/notes/{id}": { $ref: paths/note.yaml } } }`,
    'paths/notes.yaml':
      'post: {}\nget:\n  parameters:\n' +
      ['page', 'limit', 'even'].map((name) => `  - $ref: ../params.yaml#/${name}\n`).join(''),
    'paths/note.yaml': 'get: {}\npatch: {}\ndelete: {}\n',
    'params.yaml':
      'page: { name: _page, in: query }\nlimit: { name: _limit, in: query }\neven: { name: isEven, in: query }\n',
  });
  const descriptionUrl = pathToFileURL(join(folder, 'openapi.yaml'));
  const api = await (await packed()).discover(await started(startJsonServer), { descriptionUrl });
  expect(() => api.ntoes).toThrow("Did you mean 'notes'");
  await keepNotes(api);
});

test('pouchdb-server', async () => {
  const couch = (await packed()).pathTo(await started(startPouchDb));
  const created = await couch.notes.put();
  const notes = await couch.$follow('location', { from: created });
  for (const n of numbers) await notes(`note/${n}`).put({ json: { n } });

  const rows = await listOf(notes._all_docs({ include_docs: true }).$items());
  expect(rows.map(({ doc }) => doc.n).sort((a, b) => a - b)).toEqual(numbers);
  const { docs } = await notes._find.post({ json: { selector: { n: { $gt: 57 } } } }).json();
  expect(docs).toHaveLength(3);
  await notes(docs[0]._id).put({ json: { ...docs[0], n: 0 } });
  expect((await notes(docs[0]._id).get().json()).n).toBe(0);
  for (const { id, value } of await listOf(notes._all_docs.$items()))
    await notes(id, { rev: value.rev }).delete();
  expect((await notes.get().json()).doc_count).toBe(0);
});

test('docker-registry', async () => {
  const registry = (await packed()).pathTo(`${await started(startRegistry)}/v2/`);
  const mediaType = 'application/vnd.oci.image.manifest.v1+json';
  const headers = { accept: mediaType, 'content-type': mediaType };

  async function push(name, body) {
    const digest = `sha256:${createHash('sha256').update(body).digest('hex')}`;
    const from = await registry(name).blobs.$at('uploads/').post({ expectedStatus: 202 });
    await registry.$follow('location', { from }).put({ searchParams: { digest }, body });
    const config = {
      mediaType: 'application/vnd.oci.image.config.v1+json',
      digest,
      size: body.length,
    };
    return registry(name).manifests.latest.put({
      headers,
      json: { schemaVersion: 2, mediaType, config, layers: [] },
    });
  }

  const names = numbers.map((n) => `app${String(n).padStart(2, '0')}`);
  for (const name of names) await push(name, '{}');
  expect(await listOf(registry._catalog({ n: 7 }).$items())).toEqual(names);
  expect(await listOf(registry._catalog({ n: 7, last: 'app57' }).$items())).toEqual(
    names.slice(57),
  );
  const manifest = await registry.$follow('location', { from: await push('app01', '{"a":1}') });
  expect((await registry.app01.manifests.latest.get({ headers }).json()).config.size).toBe(7);
  await manifest.delete();
  await registry.app01.manifests.latest.get({ headers, expectedStatus: 404 });
});
