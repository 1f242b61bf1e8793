/**
 * The regular expression that a function uses, which is made to match nothing meanwhile. This is the
 * only place where `RegExp.prototype.exec` is replaced, and only for that one synchronous call.
 */
export function regExpUsedBy(run: () => void): RegExp {
  const { exec } = RegExp.prototype;
  let used = /(?:)/;
  RegExp.prototype.exec = function () {
    used = this;
    return null;
  };
  try {
    run();
  } finally {
    RegExp.prototype.exec = exec;
  }
  return used;
}
