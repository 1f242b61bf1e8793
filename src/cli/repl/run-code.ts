import type { Runtime } from 'node:inspector';
import { attempt } from '../../util/functions.js';
import { tokensOf } from './chain-syntax.js';

/**
 * Runs the code of `-e` once, and gives the value of its last statement. What kind of code it is, is
 * learned by compiling it, so that no failure leads to a second run.
 */
export async function runCode(code: string): Promise<unknown> {
  // As an expression first, or `{ a: 1 }` would be a block.
  const expression = compile(`return (${withoutLastSemicolons(code)}\n)`);
  return expression ? expression() : runStatements(code);
}

/** Undefined for a syntax error. Unlike a script of node:vm, a function made so can use import(). */
function compile(body: string): (() => Promise<unknown>) | undefined {
  return attempt(() => new Function(`return async () => {${body}\n}`)());
}

function withoutLastSemicolons(code: string): string {
  const tokens = tokensOf(code);
  const firstSemicolon = tokens[tokens.findLastIndex(({ text }) => text !== ';') + 1];
  return code.slice(0, firstSemicolon?.start);
}

/**
 * `eval` gives the last value but allows no `await`, and an async function does the reverse. V8 does
 * both only in the mode that it has for a debugger's console.
 */
async function runStatements(code: string): Promise<unknown> {
  const { Session } = await import('node:inspector/promises');
  const session = new Session();
  session.connect();
  try {
    // The block keeps `const fetch = …` from hiding a global that pathto itself uses.
    const evaluation: Runtime.EvaluateParameterType & { replMode: true } = {
      expression: `{\n${withOwnImport(code)}\n}`,
      replMode: true,
    };
    const { result, exceptionDetails } = await session.post('Runtime.evaluate', evaluation);

    // A session gives only a handle of a value. It is exchanged by passing it to a function.
    const global = await session.post('Runtime.evaluate', { expression: 'globalThis' });
    await session.post('Runtime.callFunctionOn', {
      objectId: global.result.objectId,
      functionDeclaration: 'function (value) { this.$lastValue = value; }',
      arguments: [result],
    });
    const value: unknown = Reflect.get(globalThis, '$lastValue');
    if (!exceptionDetails) return value;
    throw compile(code) ? value : syntaxError(code, value, exceptionDetails);
  } finally {
    session.disconnect();
  }
}

/** V8's console cannot `import()`, so the code calls a function whose name is just as long. */
function withOwnImport(code: string): string {
  Reflect.set(
    globalThis,
    '$mport',
    (name: string, options?: ImportCallOptions) => import(name, options),
  );
  return code.replace(/\bimport(?=\s*\()/g, (word, start: number) => {
    // In a string or in `app.import(id)`, another reserved word would do as well.
    const isKeyword = !compile(`${code.slice(0, start)}enum${code.slice(start + word.length)}`);
    return isKeyword ? '$mport' : word;
  });
}

function syntaxError(code: string, cause: unknown, place: Runtime.ExceptionDetails): SyntaxError {
  // The first line is the block's.
  const line = code.split('\n')[place.lineNumber - 1];
  const problem =
    line === undefined
      ? 'Unexpected end: it ends too soon, or its brackets do not pair up.'
      : `${Object(cause).message}\n  ${line}\n  ${' '.repeat(place.columnNumber)}^`;
  return new SyntaxError(`The code of -e has a syntax error, so none of it was run. ${problem}`);
}
