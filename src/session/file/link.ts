import { InputError } from "../../base/errors.ts";
import { type Limit, readSession, tooLarge, writeSession } from "./archive.ts";
import { damaged } from "./damage.ts";
import { LINK_MARK } from "./link-mark.ts";
import type { Session } from "./session.ts";

const LINK_LIMIT: Limit = { bytes: 64 * 2 ** 20, text: "64 MB" };
/** Of the links that are made. Longer ones are read, but seldom survive mail and chat programs. */
export const MOST_LINK_CHARACTERS = 100_000;

const SOURCE = "The link";

function toBase64Url(bytes: Uint8Array): string {
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  return btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function fromBase64Url(text: string): Uint8Array {
  if (/[^\w-]/.test(text) || text.length % 4 === 1)
    throw damaged(SOURCE, "it has characters that do not belong in it");
  const binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  return new Uint8Array(binary.length).map((_, i) => binary.charCodeAt(i));
}

/** `#fit=LENGTH.FILE`, with the session's file in base64url. Null if that would be too long. */
export function fragmentOf(session: Session): string | null {
  try {
    const bytes = writeSession(session, LINK_LIMIT);
    if (bytes.length > MOST_LINK_CHARACTERS * 0.75) return null;
    const text = toBase64Url(bytes);
    return `${LINK_MARK}${text.length}.${text}`;
  } catch (error) {
    if (error instanceof InputError && error.code === "limit") return null;
    throw error;
  }
}

function cutOff(detail: string): InputError {
  return new InputError(
    "cut-off-link",
    `The link is cut off${detail}. Copy all of it, or ask its sender for the session as a file.`,
  );
}

/** What follows the stated length, such as the full stop of a sentence, is ignored. */
export function readFragment(fragment: string): Session {
  const body = fragment.slice(LINK_MARK.length);
  if (/^\d{0,12}$/.test(body)) throw cutOff("");
  const [head, digits] = /^(\d{1,12})\./.exec(body) ?? [];
  if (head === undefined) throw damaged(SOURCE, "it does not begin with its length");
  const length = Number(digits);
  const text = body.slice(head.length, head.length + length);
  if (text.length * 0.75 > LINK_LIMIT.bytes) throw tooLarge(SOURCE, LINK_LIMIT);
  if (text.length < length) {
    const [present, all] = [text.length, length].map((count) => count.toLocaleString("en"));
    throw cutOff(`: only ${present} of its ${all} characters arrived`);
  }
  return readSession(fromBase64Url(text), SOURCE, LINK_LIMIT);
}
