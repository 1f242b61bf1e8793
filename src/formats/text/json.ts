import { DescriptionError } from '../../errors.js';
import { excerpt, lineAt, messageOf } from '../../util/text.js';

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    const line = lineAt(text, firstBadPosition(text, messageOf(cause)));
    throw new DescriptionError(`The JSON is broken on line ${line}: ${excerpt(messageOf(cause))}`, {
      cause,
    });
  }
}

/** For an unexpected token, V8 quotes the ten characters on each side in place of a position. */
const unexpectedToken = /^Unexpected token '(.+?)', (\.{3})?"(.*)"/s;

function firstBadPosition(text: string, message: string): number {
  const position = /at position (\d+)/.exec(message)?.[1];
  if (position) return Number(position);
  const [, token = '', ellipsis, context] = unexpectedToken.exec(message) ?? [];
  if (context === undefined) return text.trimEnd().length;
  // Without an ellipsis before it, the quotation begins where the text does.
  return ellipsis ? text.indexOf(context) + 10 : context.indexOf(token, 1);
}
