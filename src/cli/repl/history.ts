import type { REPLServer } from 'node:repl';

/** A name such as `auth` or `password` that is given a value, or a URL with a password. */
const givesSecret =
  /(?:auth(?!or\b)|passw|secret|token|key\b|cookie|credential)[\w-]*['"\]]*\s*[:=,](?!\s*process\.env|=|>)|\bBearer\s|:\/\/[^/\s]*@|\$with\(\s*\{\s*headers/i;

/** Takes a statement out of the history if it may hold a secret. Node writes the file only later. */
export function forgetIfSecret(repl: REPLServer, statement: string): void {
  const { history } = repl as { history?: string[] };
  if (!history || !givesSecret.test(statement)) return;
  const linesOf = (text: string) => text.split(/[\r\n]/).map((line) => line.trim());
  const own = new Set(linesOf(statement));
  while (history[0] !== undefined && linesOf(history[0]).every((line) => own.has(line)))
    history.shift();
}
