/** The part of saxen that is used. It ships no types. */
declare module "saxen" {
  type Decode = (text: string) => string;

  interface Hooks {
    openTag: (name: string, attributes: () => Record<string, string>, decode: Decode) => void;
    closeTag: (name: string) => void;
    text: (text: string, decode: Decode) => void;
    cdata: (text: string) => void;
    error: (error: Error) => void;
    warn: (error: Error) => void;
  }

  export class Parser {
    on<Hook extends keyof Hooks>(hook: Hook, listener: Hooks[Hook]): void;
    parse(xml: string): void;
  }
}
