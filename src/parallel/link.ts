/** One end of a channel between threads. Node's ports and a browser's are both wrapped as this. */
export interface Link {
  post(message: unknown, transfer?: Transferable[]): void;
  listen(receive: (message: unknown) => void): void;
}

/** A worker, as its owner sees it. */
export interface Thread extends Link {
  /** Whether it should keep a Node process alive. */
  hold(isHeld: boolean): void;
  stop(): void;
}

export function linkOf(port: MessagePort | Worker): Link {
  return {
    post: (message, transfer = []) => port.postMessage(message, transfer),
    listen(receive) {
      port.onmessage = ({ data }) => receive(data);
    },
  };
}
