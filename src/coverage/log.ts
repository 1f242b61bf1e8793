/** The variable by which `pathto coverage` names its folder to every process of a test run. */
export const folderVariable = 'PATHTO_COVERAGE';

/** An application's operations, such as `GET /users/{id}`, each with its described statuses. */
export type Operations = Record<string, string[]>;

/** One line of a log. `app` is the same wherever a client has the same operations. */
export type CoverageEntry = { app: string } & (
  | { operations: Operations }
  | { operation: string; status: string | undefined }
);
