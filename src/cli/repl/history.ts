import { writeFileSync } from 'node:fs';
import { EOL, homedir } from 'node:os';
import { join } from 'node:path';
import type { REPLServer } from 'node:repl';
import { attempt } from '../../util/functions.js';

export const historyFile = process.env.PATHTO_HISTORY ?? join(homedir(), '.pathto_history');

/** A name such as `auth` or `password` that is given a value, or a URL with a password. */
const givesSecret =
  /(?:auth(?!or\b)|passw|secret|token|key\b|cookie|credential)[\w-]*['"\]]*\s*[:=,](?!\s*process\.env|=|>)|\bBearer\s|:\/\/[^/\s]*@|\$with\(\s*\{\s*headers/i;

const leftOut = '// Left out, since it may hold a secret';

/** Takes a statement out of the history if it may hold a secret. Node writes the file only later. */
export function forgetIfSecret(repl: REPLServer, statement: string): void {
  const { history } = repl as { history?: string[] };
  if (!history?.length || !givesSecret.test(statement)) return;
  const linesOf = (text: string) => text.split(/[\r\n]/).map((line) => line.trim());
  const own = new Set(linesOf(statement));
  // With each further line of a statement, Node 24 drops the latest entry, whatever it is. So an
  // entry is replaced and not removed, or the one before it would be lost.
  for (const [index, entry] of history.entries()) {
    if (entry !== leftOut && !linesOf(entry).every((line) => own.has(line))) break;
    history[index] = leftOut;
  }
  // A statement's earlier lines are in the file already, and Node never makes that shorter.
  if (historyFile) attempt(() => writeFileSync(historyFile, history.join(EOL), { mode: 0o600 }));
}
