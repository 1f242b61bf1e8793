/** What `pathto --help` prints. */
export const help = `Usage:
  pathto routes SOURCE [NAME]   Print the routes, or those under one name
  pathto repl SOURCE            Explore the application in Node's REPL, as app
  pathto types SOURCE           Write TypeScript types, for discover<Api>(url)
  pathto coverage -- COMMAND    Run tests, and print what no testClient reached
  pathto profile add NAME SOURCE
                                Remember an API as @NAME, with -H, --base,
                                --description or --open
  pathto profile list           Print the profiles, and which are logged in
  pathto profile remove NAME    Forget a profile and its secrets
  pathto login @NAME            Log in as the description says, and stay so
  pathto logout @NAME           Forget the login
  pathto token @NAME            Print a fresh token, for scripts and curl

SOURCE is a URL to discover (localhost:3000 will do), a description file,
- for standard input, or @NAME for a profile.

Options:
  -H, --header 'Name: value'    Send a header; may be repeated
      --base URL                Replace the described base
      --description FILE_OR_URL Read this description for the URL in SOURCE
      --verbose                 Print each request and the head of its response
  -h, --help                    Print this help
  -v, --version                 Print the version

For routes:
      --search WORDS            Print the operations that fit, as calls to paste
      --format FORMAT           text (the default when piped), json, yaml or xml
      --param name=value        Fill in a param; may be repeated

For repl:
  -e, --eval CODE               Run code, print its last value, and exit
      --open                    Look for no description: any word is a segment
      --dry-run                 Print each write as a curl command, instead of sending

For types:
      --out FILE                Write to a file, not to standard output
      --check                   Write nothing, and fail if that file is out of date

For login:
      --device                  Get a code to enter on another device
      --client-id ID            The client that you registered with the provider
      --issuer URL              The OAuth2 provider, if no description names it
      --scope 'A B'             These scopes, in place of the described ones
      --stdin                   Ask nothing, and read what PATHTO_AUTH would hold

For coverage:
      --min PERCENT             Fail if fewer of the operations were reached

PATHTO_AUTH holds a key or a token, or JSON such as {"username":…,"password":…}.
PATHTO_HOME is a folder for profiles and logins, in place of the usual ones.

Examples:
  pathto routes http://localhost:3000 user --param user_id=dojo
  pathto routes openapi.json --search 'create issue'
  pathto repl http://localhost:3000 -e 'app.users.$items()'
  rails routes | pathto repl - --base http://localhost:3000
  pathto types openapi.yaml --out api.d.ts
  pathto coverage --min 90 -- npx vitest run
`;
