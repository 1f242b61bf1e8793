import { startBlog } from './server.js';

const { origin } = await startBlog(Number(process.env.PORT ?? 3000));
console.log(`The blog is at ${origin}. Ctrl+C stops it.`);
