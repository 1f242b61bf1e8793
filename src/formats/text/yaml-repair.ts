/** A line's indentation, its dashes and key, and its value. */
const anatomy = /^( *)((?:- +)*(?:(?:"[^"]*"|'[^']*'|[^\s"'#[{][^#]*?): +)?)(.*)$/s;
const stringOrComment = /(?<!\w)(?:"(?:[^"\\]|\\.)*"?|'[^']*'?)|(?<!\S)#.*/g;

/**
 * Mends two slips that the specification forbids and other parsers forgive. Each line keeps its
 * number.
 * - A list in brackets whose later lines, often just the `]`, are indented no further than its key.
 * - A `{{placeholder}}` without quotes, which reads as a map within a map.
 */
export function repairYaml(text: string): string {
  let openBrackets = 0;
  let padding = '';
  let blockIndent = Infinity;

  function repairLine(line: string): string {
    if (openBrackets > 0) {
      openBrackets += bracketsOpenedBy(line);
      return padding + line;
    }
    const [, indent = '', key = '', value = ''] = anatomy.exec(line) ?? [];
    // Within a block of text, brackets are text.
    if (indent.length > blockIndent || line.trim() === '') return line;
    blockIndent = /^[|>]/.test(value) ? indent.length : Infinity;
    if (value.startsWith('{{')) return indent + key + JSON.stringify(value.trim());
    if (/^[[{]/.test(value)) {
      openBrackets = bracketsOpenedBy(value);
      padding = ' '.repeat(Math.min(indent.length + key.length, 200) + 1);
    }
    return line;
  }

  return text.replace(/[^\r\n]+/g, repairLine);
}

function bracketsOpenedBy(line: string): number {
  const bare = line.replace(stringOrComment, '');
  const opened = bare.match(/[[{]/g)?.length ?? 0;
  const closed = bare.match(/[\]}]/g)?.length ?? 0;
  return opened - closed;
}
