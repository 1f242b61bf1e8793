// What `#tough-cookie` is everywhere but in a page's bundle. Metro takes only a file of the package
// as a target of `imports` in package.json, so the library cannot be named there.
export { CookieJar } from 'tough-cookie';
