/**
 * Where a link or an item came from, which decides what it is relative to and how far it is
 * trusted.
 */
export interface Provenance {
  url: string;
  type: string | undefined;
  /** The OData context of its page. */
  context?: string | undefined;
  /** Whether a stranger wrote it, or chose the page that it stood on. */
  isForeign: boolean;
}

/**
 * Its constructor gives back its argument, so a subclass puts its private fields on that object.
 */
class Adopter {
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: see above
    return target;
  }
}

/**
 * Notes on a link or an item where it came from. A private field leaves it plain data to every
 * reader, as a WeakMap would, but a WeakMap made reading a large collection a third slower.
 */
export class Provenances extends Adopter {
  #provenance: Provenance | undefined;

  static set(held: object, provenance: Provenance): void {
    (#provenance in held ? held : new Provenances(held)).#provenance = provenance;
  }

  static get(held: object): Provenance | undefined {
    return #provenance in held ? held.#provenance : undefined;
  }
}
