import { rm } from 'node:fs/promises';
import type { Place } from '../../discovery/place.js';
import { isPlainObject } from '../../util/objects.js';
import { pathOf } from './folders.js';
import { changeStored, readStored, type StoredFile } from './json-file.js';
import { aUrl } from './profiles.js';
import { flag, listOf, mapOf, objectOf, optional, type Shape, text } from './shape.js';

/** What discovery has learned for one profile. */
export interface Memory {
  /** What was searched. If the profile has been edited since, this memory is not of it. */
  source: string;
  description?: string | undefined;
  place: Place;
  /** Whether the description's host wants the headers that are meant for the API. */
  wantsHeaders: boolean;
  /** By URL. */
  copies: Record<string, Copy>;
}

/** A response. If it has an ETag or a time, the server can be asked whether it has changed. */
export interface Copy {
  type: string;
  etag?: string | undefined;
  lastModified?: string | undefined;
  base64: string;
}

const fieldsOfReading: Record<string, Record<string, Shape>> = {
  document: { isAnnounced: flag, wasRedirected: flag },
  script: { script: aUrl },
  'json-home': {},
  links: {},
};

const aReading: Shape = (value, place) => {
  const [, fields] =
    Object.entries(fieldsOfReading).find(([as]) => isPlainObject(value) && value.as === as) ?? [];
  return fields ? objectOf({ as: text, ...fields })(value, place) : `${place} is of no known kind.`;
};

const shape = objectOf({
  source: text,
  description: optional(text),
  place: objectOf({
    url: aUrl,
    reading: aReading,
    files: listOf(text),
    landing: aUrl,
    wantsAuth: flag,
    signature: text,
  }),
  wantsHeaders: flag,
  copies: mapOf(
    objectOf({ type: text, etag: optional(text), lastModified: optional(text), base64: text }),
  ),
});

function fileOf(name: string): StoredFile {
  return {
    path: pathOf('cache', `description-${encodeURIComponent(name)}.json`),
    shape,
    advice: 'It is only a copy, so you can delete it.',
  };
}

export function memoryOf(name: string): Promise<Memory | undefined> {
  return readStored<Memory>(fileOf(name));
}

export function remember(name: string, memory: Memory): Promise<void> {
  return changeStored<Memory, void>(fileOf(name), (_, save) => save(memory));
}

export function forget(name: string): Promise<void> {
  return rm(fileOf(name).path, { force: true });
}
