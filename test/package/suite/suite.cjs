// The same tests for each runner, which passes its own `test` and its switch for fake timers.
const assert = require('node:assert');
const { testClient, ValidationError } = require('pathto/test');
const applications = require('./applications.cjs');

async function exercise(create) {
  // A Fastify application can be awaited too, which would start it on the faked timers.
  const made = create();
  const app = made instanceof Promise ? await made : made;
  const api = await testClient(app, { validate: true });

  assert.equal(await api.login.post({ form: { name: 'ann' } }).json(), 'session=1');
  assert.equal(await api.me.get().json(), 'session=1');
  await api.login.post({ form: { other: 1 }, expectedStatus: 422 });
  await api.$at('nowhere').get({ expectedStatus: 404 });
  await assert.rejects(api.flaky.get({ expectedStatus: 200 }), (error) => {
    assert.match(error.message, /flaky answered 500.*not the expected 200: \{\}/);
    return /\n +at exercise .*suite\.cjs/.test(
      error.stack.slice(error.stack.indexOf('\n')).split('\n', 2).join('\n'),
    );
  });

  assert.match(await api.echo.post({ form: { file: new Blob(['upload']) } }).json(), /upload/);
  assert.equal(await api.echo.post({ body: new Blob(['stream']).stream() }).json(), 'stream');

  await api.users(7).get();
  await assert.rejects(api.users('ann').get(), (error) => {
    assert.match(error.message, /getUser.*\n +body\.id must be integer, but is "ann"/);
    return error instanceof ValidationError;
  });
}

module.exports = (test, { fake, real }) => {
  for (const [name, create] of Object.entries(applications)) {
    test(name, () => exercise(create));
    test(`${name}, with fake timers`, async () => {
      fake();
      try {
        await exercise(create);
      } finally {
        real();
      }
    });
  }
};
