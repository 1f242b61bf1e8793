import { jsonContentOf, type Operation, successesOf } from '../../model/operation.js';
import { plainText, screenWidth, wrap } from '../../util/layout.js';
import { listOf } from '../../util/suggest.js';
import { printable } from '../../util/text.js';
import { publicTextAt } from '../addresses.js';
import type { Position } from '../position.js';
import { allows, notAllowed } from '../request/allowed-methods.js';
import { positionFor } from '../request/choose-operation.js';
import { outlineOf, typeText } from './outline.js';
import { row, rowWidth, summaryOf } from './rows.js';
import type { Usage } from './usage.js';
import { usageOf } from './usage.js';

/** So that the whole fits a terminal of 24 lines. */
const maxLines = 23;

/** What `console.log(node.post)` shows: the operation, and a call to paste. */
export function verbHelp(node: Position, method: string): string {
  if (node.kind === 'open')
    return `${method} ${publicTextAt(node)}\nNothing is described about it.`;
  const position = positionFor(node, method);
  if (!allows(position.resource.template, method)) return notAllowed(position, method).message;
  const { operation, title, params, body, auth, call } = usageOf(position, method);
  const head = [...wrap(title, screenWidth(), 2), ...proseLines(operation)];
  const foot = [...row('answers:', answerLines(operation)), ...row('auth:', auth, 2)];
  const [ofParams, ofBody] = [parameterLines(params), body ? outlineOf(body.schema) : []];

  // Three lines are kept for the body's heading, the call, and the note that something was cut.
  const room = maxLines - head.length - foot.length - 3;
  const shownParams = cutTo(ofParams, Math.max(Math.ceil(room / 3), room - ofBody.length));
  const shownBody = body ? [body.heading, ...cutTo(ofBody, room - shownParams.length)] : [];
  const lines = [...head, ...row('params:', shownParams), ...row('body:', shownBody), ...foot];
  const isCut = lines.some((line) => /…|^ +and \d+ more/.test(line));
  return [
    ...lines,
    ...row('cut:', isCut ? 'in pathto repl, .help EXPRESSION shows all' : ''),
    // Not wrapped, so that it can be pasted.
    `  call:     ${call}`,
  ].join('\n');
}

function proseLines(operation: Operation): string[] {
  const { summary, description } = operation.documentation?.() ?? {};
  return [
    ...wrap(summaryOf(operation), screenWidth(), summary ? 1 : 3),
    ...(summary && description !== summary ? wrap(plainText(description), screenWidth(), 2) : []),
  ];
}

/** The first successes, each with its type, and then the other statuses. */
function answerLines(operation: Operation): string[] {
  const { responses = [] } = operation.documentation?.() ?? {};
  const successes = successesOf(responses).slice(0, 2);
  const others = responses.flatMap((response) =>
    successes.includes(response) ? [] : response.status,
  );
  return [
    ...successes.map(({ status, description, content }) => {
      const schema = jsonContentOf(content)?.schema;
      return `${printable(status)} ${schema ? typeText(schema, rowWidth() - '200 '.length) : plainText(description)}`;
    }),
    ...wrap(listOf(others), screenWidth(), 1),
  ];
}

function parameterLines(params: Usage['params']): string[] {
  const nameWidth = Math.min(20, Math.max(...params.slice(0, 100).map(({ name }) => name.length)));
  return params.map(({ name, facts, schema, description }) => {
    const all = [...facts, ...(schema ? [typeText(schema)] : [])].join(', ');
    return `${printable(name).padEnd(nameWidth)}  ${all}  ${plainText(description)}`.trimEnd();
  });
}

/** As many whole lines as leave room for the names of the rest, which begin their lines. */
function cutTo(lines: string[], room: number): string[] {
  if (lines.length <= room) return lines;
  const names = lines.slice(0, 200).map((line) => /[^\s?:]+/.exec(line)?.[0]);
  for (let count = Math.max(0, room - 1); ; count--) {
    const rest = `and ${lines.length - count} more: ${names.slice(count).join(', ')}`;
    // The first fields are the required ones, so a third of the room stays theirs.
    const fits = wrap(rest, rowWidth()).length <= room - count || count <= room / 3;
    if (fits) return [...lines.slice(0, count), ...wrap(rest, rowWidth(), room - count)];
  }
}
