import { decodeText, encodeText } from "../../base/cells.ts";
import { InputError } from "../../base/errors.ts";
import { Kind } from "./keys.ts";
import { CLOSE_ARRAY, CLOSE_OBJECT, COLON, NEEDS_MORE, OPEN_ARRAY, OPEN_OBJECT, Tokens } from "./tokens.ts";

/** Makes the caller's own tree of a JSON document. Offsets are into the document's text. */
export interface JsonBuilder<Node> {
  /** A string's text, or the spelling of a number, `true`, `false` or `null`. */
  scalar(text: string, isString: boolean): Node;
  /** An empty object or array; the outermost has depth 1. It may throw, to limit the depth. */
  container(isObject: boolean, depth: number, offset: number): Node;
  /** Called in the document's order. An item of an array has no name. */
  add(parent: Node, name: string | undefined, child: Node, offset: number): void;
  /** The error to throw for malformed text. */
  error(message: string, offset: number): Error;
}

/** Unlike `JSON.parse`, this keeps the spelling of numbers, repeated names, and the order of names such as `"2"`. */
export function parseJson<Node>(text: string, builder: JsonBuilder<Node>): Node {
  const tokens = new Tokens(Infinity);
  // With no shadow, a string is unescaped over its own spelling, which is never shorter.
  tokens.bytes = encodeText(`${text}\0`);
  tokens.length = tokens.bytes.length - 1;
  let byteOffset = 0, textOffset = 0;

  /** Where the tokens have got to. They only move forward, so the text is walked once. */
  function offset(): number {
    if (tokens.length === text.length) return tokens.at;
    while (byteOffset < tokens.at) {
      const unit = text.charCodeAt(textOffset++);
      byteOffset += unit < 0x80 ? 1 : unit < 0x800 || (unit & 0xf800) === 0xd800 ? 2 : 3;
    }
    return textOffset;
  }

  function value(depth: number): Node {
    const first = tokens.peek(), start = offset();
    if (first === OPEN_OBJECT || first === OPEN_ARRAY) return container(first === OPEN_OBJECT, depth + 1);
    const kind = tokens.value(depth);
    checkSurrogates(start);
    const format = kind === Kind.null ? "null" : decodeText(tokens.bytes, tokens.start, tokens.end);
    return builder.scalar(format, kind === Kind.string);
  }

  function container(isObject: boolean, depth: number): Node {
    const node = builder.container(isObject, depth, offset()), closer = isObject ? CLOSE_OBJECT : CLOSE_ARRAY;
    for (let more = tokens.enters(closer, depth); more; more = tokens.continues(closer)) {
      tokens.peek();
      const start = offset(), name = isObject ? tokens.key() : undefined;
      checkSurrogates(start);
      if (isObject) tokens.expect(COLON, '":"');
      builder.add(node, name, value(depth), start);
    }
    return node;
  }

  function checkSurrogates(start: number): void {
    if (tokens.sawLoneSurrogate) throw builder.error("This string holds half of a surrogate pair", start);
  }

  try {
    const root = value(0);
    tokens.peek();
    if (tokens.at < tokens.length) throw tokens.unexpected("the end of the JSON document");
    return root;
  } catch (error) {
    if (error === NEEDS_MORE) throw builder.error("The JSON document ends too soon", text.length);
    throw error instanceof InputError && !error.details.at ? builder.error(error.message, offset()) : error;
  }
}
