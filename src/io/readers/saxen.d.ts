// What is used of saxen, which has no declarations.
declare module 'saxen' {
  type Decode = (text: string) => string;
  export class Parser {
    on(
      event: 'openTag',
      listener: (name: string, attributes: () => Record<string, string>, decode: Decode) => void,
    ): void;
    on(event: 'closeTag' | 'text' | 'cdata', listener: (text: string) => void): void;
    on(event: 'error', listener: (error: Error) => void): void;
    write(text: string): void;
    end(): void;
  }
}
