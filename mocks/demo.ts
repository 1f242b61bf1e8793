import { discover } from 'pathto';
import { startBlog } from './server.js';

async function show(code: string, result: unknown): Promise<void> {
  console.log(`> ${code}`);
  console.log(await result, '\n');
}

const blog = await startBlog();
try {
  console.log(`> const app = await discover('${blog.origin}/users/dojo')\n`);
  const app = await discover(`${blog.origin}/users/dojo`);
  console.log(String(app.$templates));

  await show("app.users['dojo']", app.users['dojo']);
  await show("app.users['dojo'].articles.recent.uri", app.users['dojo'].articles.recent.uri);
  await show(
    "await app.users['dojo'].articles.recent.get().json()",
    app.users['dojo'].articles.recent.get().json(),
  );
  await show(
    "await app.users['dojo'].articles.post({ json: { title: 'Hello again' } }).json()",
    app.users['dojo'].articles.post({ json: { title: 'Hello again' } }).json(),
  );
  await show(
    "await app.users['nobody'].get()",
    app.users['nobody'].get().catch((error) => String(error)),
  );
} finally {
  await blog.close();
}
