import { ownValue } from '../../util/objects.js';
import { changeStored, readStored, type StoredFile } from './json-file.js';
import { mapOf, objectOf, type Shape } from './shape.js';

/** Puts an entry in the file, or takes it out if it is undefined. */
export type Save<Entry> = (entry: Entry | undefined) => Promise<void>;

/** A file that has one entry for each profile. */
export function fileByName<Entry>(path: string, entryShape: Shape, advice: string) {
  type Content = { profiles: Record<string, Entry> };
  const file: StoredFile = {
    path,
    shape: objectOf({ profiles: mapOf(entryShape) }),
    advice,
    mayBeEdited: true,
  };

  async function all(): Promise<Map<string, Entry>> {
    return new Map(Object.entries((await readStored<Content>(file))?.profiles ?? {}));
  }

  /** Lets `work` read one entry and save it anew, while no other command changes the file. */
  function change<Result>(
    name: string,
    work: (entry: Entry | undefined, save: Save<Entry>) => Promise<Result>,
  ): Promise<Result> {
    return changeStored<Content, Result>(file, ({ profiles } = { profiles: {} }, save) =>
      work(ownValue(profiles, name) as Entry | undefined, (entry) =>
        // JSON leaves out an entry that is undefined.
        save({ profiles: { ...profiles, [name]: entry as Entry } }),
      ),
    );
  }

  return { path, all, change };
}
