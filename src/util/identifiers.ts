const keywords =
  /^(?:arguments|await|break|case|catch|class|const|continue|debugger|default|delete|do|else|enum|eval|export|extends|false|finally|for|function|if|implements|import|in|instanceof|interface|let|new|null|package|private|protected|public|return|static|super|switch|this|throw|true|try|typeof|var|void|while|with|yield)$/;
const identifier = /^[\p{L}_$][\p{L}\p{N}_$]*$/u;

export function isKeyword(word: string): boolean {
  return keywords.test(word);
}

export function isIdentifier(name: string): boolean {
  return identifier.test(name);
}

/** A text as a string literal. */
export function literalOf(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&')}'`;
}

/** The code that reads a property: `.name`, or `['a-b']`. */
export function accessTo(name: string): string {
  return isIdentifier(name) ? `.${name}` : `[${literalOf(name)}]`;
}
