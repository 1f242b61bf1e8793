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
  /** What its relative addresses are resolved against. */
  url?: URL | undefined;
  /** What its `$ref`s are resolved against, if that is not `url`. It may be a file. */
  location?: URL | undefined;
  /** The origin that discovery began at, which is preferred among several servers. */
  origin?: string | undefined;
  /**
   * Given for a description that is kept apart from its API. If it names no server that this
   * trusts, the API is at `origin`.
   */
  trusts?: ((origin: string) => boolean) | undefined;
  /** The base for a description that names none, if that is not the origin of `url`. */
  base?: string | undefined;
  /**
   * The other files that the description refers to, by URL. One that could not be had is an error.
   */
  files?: ReadonlyMap<string, unknown>;
  /** If given, a file that is not at hand is noted here with its `$ref`, and is no error yet. */
  wanted?: Map<string, string>;
  /** If given, each `$ref` that is followed and leads to nothing is noted here, with the reason. */
  unresolved?: Set<string>;
}

/** A `$ref` leads to an origin that may not be asked. */
export class UntrustedReference extends DescriptionError {}
