import type { REPLServer } from 'node:repl';
import type { ReadStream } from 'node:tty';
import type { App } from '../../chain/types.js';
import { quote } from '../../util/text.js';
import { searchOperations } from '../search.js';
import { explain } from './explain.js';
import { page } from './pager.js';
import { show } from './show.js';

const guide = `app.users                 A node shows its methods, params and next steps
app.users.post            A verb, not called, shows its operation and a call
.help app.users.post      All of a verb's request, and its answers in outline
.help app.users.post bio  All of one field. 200.bio is that of an answer
await app.users.get()     A response shows its body and its links
Tab                       Completes steps, params, fields and their values
Ctrl+C                    Aborts the request, and the evaluation sends no more

To log in, start with PATHTO_AUTH set to a key, a token, or JSON such as
{"username":"…","password":"…"}. Or type app = app.$with({ auth: '…' }),
which is kept out of the history.

`;

/** Adds `.find`, and puts a short guide before Node's own `.help`. */
export function addCommands(repl: REPLServer, app: App): void {
  repl.defineCommand('find', {
    help: 'Search the operations, as in: .find create issue',
    action(words) {
      const lines = searchOperations(app, words);
      const none = words.trim()
        ? `No operation fits ${quote(words)}.`
        : 'Give some words, as in: .find create issue';
      this.output.write(`${lines.join('\n') || none}\n`);
      this.displayPrompt();
    },
  });
  const { help } = repl.commands;
  repl.defineCommand('help', {
    help: 'Print this help, or all about a node or a verb, as in: .help app.users.post',
    action(expression) {
      if (!expression.trim()) {
        this.output.write(guide);
        return help?.action.call(this, expression);
      }
      try {
        page(explain(expression), this.input as ReadStream);
      } catch (error) {
        this.output.write(`${show(error)}\n`);
      }
      this.displayPrompt();
    },
  });
}
