import { printableLines } from './util/text.js';

/**
 * The base class of every error that pathto throws. A network error is a TypeError, and an abort
 * its reason.
 */
export class PathToError extends Error {
  override readonly name: string = 'PathToError';

  constructor(message: string, options?: ErrorOptions) {
    // Messages quote servers and end up on terminals.
    super(printableLines(message), options);
  }
}

/** A URI template is malformed, or cannot take the values that it was given. */
export class TemplateError extends PathToError {
  override readonly name = 'TemplateError';
}

/** A description is broken, is in no known format, or exceeds a limit. */
export class DescriptionError extends PathToError {
  override readonly name = 'DescriptionError';
}

/** A name, value, method or option does not fit the application. Nothing was sent. */
export class RouteError extends PathToError {
  override readonly name = 'RouteError';
}

/** Discovery found no description, or a server's redirects lead nowhere. */
export class ProtocolError extends PathToError {
  override readonly name = 'ProtocolError';
}

/** A request, or discovery as a whole, took longer than its limit. */
export class TimeoutError extends PathToError {
  override readonly name = 'TimeoutError';
}

/** With the option `validate`, an answer does not fit the description. */
export class ValidationError extends PathToError {
  override readonly name = 'ValidationError';
}

/** The server answered with an error status, or with another than `expectedStatus`. */
export class HTTPError extends PathToError {
  override readonly name = 'HTTPError';
  /** The status code of the response. */
  readonly status: number;
  /** The method of the request, in upper case. */
  readonly method: string;
  /** The address that answered, after redirects. */
  readonly url: string;
  /** The response. Its body can still be read, up to 1 MiB. */
  declare readonly response: Response;
  /** The body, as `.parsed()` would give it. Broken or cut JSON stays text. */
  readonly data: unknown;

  constructor(message: string, details: { method: string; response: Response; data: unknown }) {
    super(message);
    this.status = details.response.status;
    this.method = details.method;
    this.url = details.response.url;
    this.data = details.data;
    // Not enumerable, so that a logged error does not spill the response's cookies.
    Object.defineProperty(this, 'response', { value: details.response });
  }
}
