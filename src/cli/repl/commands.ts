import type { REPLServer } from 'node:repl';
import type { App } from '../../chain/types.js';
import { quote } from '../../util/text.js';
import { searchOperations } from '../search.js';

const guide = `app.users                 A node shows its methods, params and next steps
app.users.post            A verb, not called, shows its operation and a call
await app.users.get()     A response shows its body and its links
app = app.$with({ auth }) Logs in, with a key, a token or { username, password }
Tab                       Completes steps, params, options and a body's fields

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
    help: help?.help,
    action(text) {
      this.output.write(guide);
      help?.action.call(this, text);
    },
  });
}
