import { EventEmitter } from 'node:events';

/** Two ends of a Channel in one process. */
export function channelPair() {
  const events = new EventEmitter();
  const end = (own, other) => ({
    post: (message) => void setImmediate(() => events.emit(other, message)),
    onMessage: (listener) => void events.on(own, listener),
  });
  return [end('near', 'far'), end('far', 'near')];
}
