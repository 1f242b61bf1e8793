import { DescriptionError } from '../errors.js';
import type { LazyData } from '../model/data.js';

/** Turns the parsed data of one format into resource templates. */
export interface Reader {
  /** Whether the data claims to be in this format, broken or not. */
  recognizes(data: unknown): boolean;
  read(data: unknown, source: Source): readonly LazyData[];
}

/** What is known about where a description came from. */
export interface Source {
  url?: URL | undefined;
  /** The origin that discovery began at, which is preferred among several servers. */
  origin?: string | undefined;
  /** The base for a description that names none, if that is not the origin of `url`. */
  base?: string | undefined;
  /**
   * The other files that the description refers to, by URL. One that could not be had is an error.
   */
  files?: ReadonlyMap<string, unknown>;
  /** If given, a file that is not at hand is noted here, and is no error yet. */
  wanted?: Set<string>;
}

/** A `$ref` leads to an origin that may not be asked. */
export class UntrustedReference extends DescriptionError {}
