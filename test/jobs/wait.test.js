import { HTTPError, ProtocolError, TimeoutError } from 'pathto';
import { describe, expect, test, vi } from 'vitest';
import { finish, inTurn, logged, status, withFakeClock } from './clock.js';

withFakeClock();

const answer = (code, headers, body) => () => status(code, headers, body);
const json = (body, headers) => answer(200, headers, body);
const done = json({ is: 'done' });
const accepted = (headers) => answer(202, headers, { state: 'Running' });
const withoutTimes = (log) => log.map((line) => line.replace(/^\d+ /, ''));
const azure = { 'operation-location': '/op' };
const running = json({ status: 'Running' });
const succeeded = json({ status: 'Succeeded' });

test.each([
  [
    "Redfish's task monitor",
    'post',
    [accepted({ location: '/task' }), accepted(), done],
    ['GET /task', 'GET /task'],
  ],
  ["FHIR's export", 'get', [accepted({ 'content-location': 'status' }), done], ['GET /status']],
  ["GitHub's statistics", 'get', [accepted(), accepted(), done], ['GET /a', 'GET /a']],
  [
    'a monitor that moves',
    'post',
    [accepted({ location: '/1' }), accepted({ location: '/2' }), done],
    ['GET /1', 'GET /2'],
  ],
  [
    'a monitor that is busy',
    'post',
    [accepted({ location: '/1' }), answer(429), done],
    ['GET /1', 'GET /1'],
  ],
  ['no 202', 'post', [answer(201, { location: '/1' }, { is: 'done' })], []],
  [
    "Azure's resourceLocation",
    'post',
    [accepted(azure), running, json({ status: 'succeeded', resourceLocation: '/r' }), done],
    ['GET /op', 'GET /op', 'GET /r'],
  ],
  [
    "Azure's Location beside its monitor",
    'post',
    [accepted({ ...azure, location: '/r' }), succeeded, done],
    ['GET /op', 'GET /r'],
  ],
  [
    "Azure's PUT, which answers 201",
    'put',
    [answer(201, { 'azure-asyncoperation': '/op' }), succeeded, done],
    ['GET /op', 'GET /a'],
  ],
  [
    "Azure's result in the monitor",
    'post',
    [accepted({ ...azure, location: '/op' }), json({ status: 'Succeeded', is: 'done' })],
    ['GET /op'],
  ],
  [
    "Azure's DELETE",
    'delete',
    [accepted({ ...azure, location: '/r' }), json({ status: 'Succeeded', is: 'done' })],
    ['GET /op'],
  ],
])('%s gives the final response', async (_, verb, answers, later) => {
  const { api, log } = logged(inTurn(...answers));
  expect((await finish(api.a[verb]({ wait: true }).json())).is).toBe('done');
  expect(withoutTimes(log)).toEqual([`${verb.toUpperCase()} /a`, ...later]);
  expect(vi.getTimerCount()).toBe(0);
});

test('Retry-After is heeded, and without it the polls grow further apart', async () => {
  const { api, log } = logged(
    inTurn(accepted({ 'retry-after': 60 }), accepted(), accepted(), done),
  );
  await finish(api.get({ wait: true }));
  expect(log).toEqual(['0 GET /', '60000 GET /', '60300 GET /', '60750 GET /']);
});

describe('a function says when another monitor is done', () => {
  const wait = ({ is }) => is === 'done';
  const busy = json({ is: 'busy' });

  test.each([
    ['after a 202', 'post', [accepted({ location: '/job' }), busy, done], 3],
    ['after a 201', 'post', [answer(201, { location: '/job' }, { is: 'busy' }), done], 2],
    ['for a GET of the job itself', 'get', [busy, busy, done], 3],
    ['at once', 'post', [done], 1],
  ])('%s', async (_, verb, answers, count) => {
    const { api, log } = logged(inTurn(...answers));
    expect([await finish(api[verb]({ wait }).json()), log.length]).toEqual([{ is: 'done' }, count]);
  });

  test('but is not asked about the result that a 303 leads to', async () => {
    const { api } = logged(
      inTurn(accepted({ location: '/job' }), answer(303, { location: '/r' }), json([1])),
    );
    expect(await finish(api.post({ wait }).json())).toEqual([1]);
  });
});

test.each(
  [
    [
      [
        accepted(azure),
        json({ status: 'Failed', error: { code: 'Quota', message: 'No cores left' } }),
      ],
      ProtocolError,
      "has the status 'Failed': Quota: No cores left",
    ],
    [[accepted(azure), json({ status: 'Canceled' })], ProtocolError, 'it gives no reason'],
    [
      [accepted({ location: '/job' }), answer(422, {}, { message: 'Bad rows' })],
      HTTPError,
      'GET https://h.test/job answered 422: Bad rows',
    ],
    [[accepted(azure), json({ state: 'Running' })], ProtocolError, "'state' is 'Running'"],
    [[accepted(azure), json({ job: { status: 'queued' } })], ProtocolError, "'job.status' is"],
    [[accepted()], ProtocolError, 'It is not sent again'],
    [[accepted({ location: 'ftp://h.test/' })], ProtocolError, 'not an http or https URL'],
    [[accepted({ location: '/job' })], TimeoutError, 'Its monitor is https://h.test/job'],
  ].map(([answers, type, message]) => [message, answers, type]),
)('a write is sent once, where the error is: %s', async (message, answers, type) => {
  const { api, log } = logged(inTurn(...answers));
  const error = await finish(api.post({ wait: true }));
  expect(error).toBeInstanceOf(type);
  expect(error.message).toContain(message);
  expect(log.filter((line) => line.includes('POST'))).toHaveLength(1);
});

test('a signal takes the place of the limit', async () => {
  const { api, log } = logged(accepted({ 'retry-after': 400 }));
  const controller = new AbortController();
  setTimeout(() => controller.abort('Stop'), 1000_000);
  expect(await finish(api.get({ wait: true, signal: controller.signal }))).toBe('Stop');
  expect([log.length, vi.getTimerCount()]).toEqual([3, 0]);
});

test('a page that is fetched ahead has the limit too', async () => {
  const { api } = logged(
    inTurn(json({ data: [1], next: '?at=2' }), accepted({ 'retry-after': 400 })),
  );
  expect(await finish(api.$items({ wait: true, prefetch: 1 }).toArray())).toBeInstanceOf(
    TimeoutError,
  );
});

test('expectedStatus is about the final response, unless it has 202', async () => {
  const outcomeOf = (expectedStatus) =>
    finish(
      logged(inTurn(accepted({ location: '/job' }), done)).api.post({ wait: true, expectedStatus }),
    );
  expect((await outcomeOf(200)).status).toBe(200);
  expect((await outcomeOf([200, 202])).status).toBe(202);
  expect((await outcomeOf(201)).message).toContain('not the expected 201');
});

test("a poll has the caller's headers, but not those of the write", async () => {
  const { api, requests } = logged(inTurn(accepted({ location: '/job' }), done), {
    auth: 'secret',
  });
  const headers = { 'x-a': 'b', 'idempotency-key': '1', prefer: 'respond-async' };
  await finish(api.put({ json: {}, ifMatch: '"1"', headers, wait: true }));
  expect(Object.fromEntries(requests[1].headers)).toEqual({
    authorization: 'Bearer secret',
    'x-a': 'b',
  });
});

test("a monitor has a link's trust, also where it leads back", async () => {
  const { api, requests } = logged(
    inTurn(
      accepted({ location: 'https://other.test/job?key=k' }),
      accepted({ location: 'https://h.test/r' }),
      done,
    ),
    { auth: 'secret', searchParams: { key: 'k' } },
  );
  await finish(api.post({ wait: true, headers: { 'x-a': 'b' } }));
  expect(requests.slice(1).map(({ url, headers }) => [url, [...headers.keys()]])).toEqual([
    ['https://other.test/job', []],
    ['https://h.test/r', []],
  ]);
});

test('$items and $act wait too', async () => {
  const { api } = logged(inTurn(accepted(), json([1, 2])));
  expect(await finish(api.$items({ wait: true }).toArray())).toEqual([1, 2]);

  const offer = json({ Actions: { '#Reset': { target: '/reset' } } });
  const acting = logged(inTurn(offer, accepted({ location: '/task' }), done)).api;
  expect(await finish(acting.$act('Reset', {}, { wait: true }).json())).toEqual({ is: 'done' });
});

test('a monitor that is asked too often is asked again later', async () => {
  const tooOften = answer(429, { 'retry-after': 1 });
  const { api } = logged(inTurn(accepted({ location: '/job' }), tooOften, done));
  expect(await finish(api.post({ wait: true, retry: 0 }).json())).toEqual({ is: 'done' });
});
