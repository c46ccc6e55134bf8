import { UnreadableFileError } from './source-row.js';
import { MAX_RECORD_LENGTH } from './text-file.js';

export interface Piece {
  line: number;
  text: string;
}

/** The end of the text so far, when what opens next is a list of users. */
const USERS_KEY = /"users"\s*:\s*$/;

/**
 * Cuts a JSON document of any size into the texts of its users, and knows the line of each. They are
 * the items of the outermost list, or of the list `users` in an object that stands in their place.
 * It follows only strings and brackets, and leaves the rest of the grammar to `JSON.parse`.
 */
export class JsonSplitter {
  private line = 1;
  private depth = 0;
  private state: 'between' | 'string' | 'escape' = 'between';
  /** The depths at which the enclosing lists hold their items. */
  private readonly lists = [0];
  private item?: Piece;

  *write(chunk: string): Generator<Piece> {
    let from = 0;
    for (let at = 0; at < chunk.length; at++) {
      const character = chunk.charAt(at);
      if (this.state !== 'between') {
        this.readInString(character);
        continue;
      }

      const below = this.depth - (this.lists.at(-1) ?? 0);
      if (below === 0 && this.item && ',]\n'.includes(character)) yield this.take(chunk, from, at);
      if (character === '[' && this.opensList(below, chunk, from, at)) {
        this.item = undefined;
        this.lists.push(this.depth + 1);
      } else if (below === 0 && !this.item && !/[\s,\]]/.test(character)) {
        if (this.depth === 0 && character !== '{') this.fail('is not JSON');
        this.item = { line: this.line, text: '' };
        from = at;
      }

      if (character === '"') this.state = 'string';
      else if (character === '\n') this.line++;
      else if (character === '{' || character === '[') this.depth++;
      else if (character === '}' || character === ']') {
        if (--this.depth < 0 || (below === 0 && character === '}')) this.fail('closes too much');
        if (below === 0) this.lists.pop();
        if (below === 1 && this.item) yield this.take(chunk, from, at + 1);
      }
    }
    if (!this.item) return;
    this.item.text += chunk.slice(from);
    if (this.item.text.length > MAX_RECORD_LENGTH) this.fail('is in a value that is far too long');
  }

  end(): void {
    if (this.depth > 0 || this.state !== 'between') this.fail('ends in the middle of the JSON');
  }

  private readInString(character: string): void {
    if (character === '\n') this.fail('has a quote that is never closed');
    if (this.state === 'escape') this.state = 'string';
    else if (character === '\\') this.state = 'escape';
    else if (character === '"') this.state = 'between';
  }

  private opensList(below: number, chunk: string, from: number, at: number): boolean {
    if (this.depth === 0) return true;
    if (below !== 1 || this.depth > 2 || !this.item) return false;
    return USERS_KEY.test((this.item.text.slice(-64) + chunk.slice(from, at)).slice(-64));
  }

  private take(chunk: string, from: number, to: number): Piece {
    const { line, text } = this.item ?? { line: this.line, text: '' };
    this.item = undefined;
    return { line, text: text + chunk.slice(from, to) };
  }

  private fail(what: string): never {
    throw new UnreadableFileError(`line ${this.line} ${what}.`);
  }
}
