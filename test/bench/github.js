import { githubFile } from '../interop/documents.js';
import { interleave, median, report, startChild, target } from './measure.js';

const names = ['JSON.parse', 'pathto', 'swagger-client', 'openapi-client-axios'];
const sizes = Object.fromEntries(names.map((name) => [name, []]));
const times = await interleave(
  Object.fromEntries(names.map((name) => [name, name])),
  11,
  async (name) => {
    const { message, stop } = await startChild('github-once.js', [name, githubFile]);
    stop();
    sizes[name].push(message.megabytes);
    return message.ms;
  },
);
const memory = Object.fromEntries(names.map((name) => [name, median(sizes[name])]));

report('GitHub’s description, from a response to the first URI', times, 'ms', 'JSON.parse');
target('times the time of JSON.parse:', times.pathto / times['JSON.parse'], { atMost: 1.5 });
report('Its peak memory, the response included', memory, 'MB', 'JSON.parse');
target('times the memory of JSON.parse:', memory.pathto / memory['JSON.parse'], { atMost: 1.5 });
