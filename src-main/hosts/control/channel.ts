// Calls in both directions over a socket: birpc's messages as JSON, one a line.
import type { Socket } from 'node:net';
import { type BirpcReturn, createBirpc } from 'birpc';
import { z } from 'zod';
import { UserError, messageOf } from '../../../src-shared/base/user-error.ts';

export const LONGEST_MESSAGE = 1024 * 1024;

const id = z.string().max(64);
const messageSchema = z.discriminatedUnion('t', [
  z.object({ t: z.literal('q'), i: id.optional(), m: id, a: z.array(z.unknown()).max(1) }),
  z.object({
    t: z.literal('s'),
    i: id,
    r: z.unknown().optional(),
    e: z
      .object({ message: z.string(), isUserError: z.boolean() })
      .transform(({ message, isUserError }) => (isUserError ? new UserError(message) : new Error(message)))
      .optional(),
  }),
]);

/** A function that the other end may call, with its one argument checked. */
export function method<Input, Result>(
  schema: z.ZodType<Input>,
  handle: (input: Input) => Result,
): (input: Input) => Result {
  return (input) => {
    const parsed = schema.safeParse(input);
    if (parsed.success) return handle(parsed.data);
    const { path, message } = parsed.error.issues[0]!;
    throw new UserError(`bad request: ${[...path.map(String), message].join(': ')}`);
  };
}

/** Anything on the socket that is not a message closes it. Calls then fail with a UserError. */
export function openChannel<Remote extends object>(
  socket: Socket,
  methods: object,
  mostUnreadBytes = Infinity,
): BirpcReturn<Remote, object> {
  const remote = createBirpc<Remote, object>(methods, {
    timeout: -1,
    resolver: (name, found) => (Object.hasOwn(methods, name) ? found : undefined),
    serialize: (message: { e?: unknown }) => {
      const e = message.e && { message: messageOf(message.e), isUserError: message.e instanceof UserError };
      return `${JSON.stringify({ ...message, e })}\n`;
    },
    post: (line: string) => {
      if (socket.writableLength > mostUnreadBytes) socket.destroy();
      if (socket.writable) socket.write(line);
    },
    on: (deliver) => readMessages(socket, deliver),
  });
  const stopped = new UserError('the mux has stopped');
  socket.on('error', () => socket.destroy()).on('close', () => remote.$close(stopped));
  // birpc gives that reason only to the calls that were waiting.
  return new Proxy(remote, {
    get: (target, name): unknown =>
      target.$closed && /^(?!then$)\w/.test(String(name)) ? () => Promise.reject(stopped) : Reflect.get(target, name),
  });
}

function readMessages(socket: Socket, deliver: (message: unknown) => void): void {
  let unfinished = '';
  socket.setEncoding('utf8').on('data', (text: string) => {
    const lines = (unfinished + text).split('\n');
    if (lines.some((line) => line.length > LONGEST_MESSAGE)) return void socket.destroy();
    unfinished = lines.pop()!;
    try {
      for (const line of lines) deliver(messageSchema.parse(JSON.parse(line)));
    } catch {
      socket.destroy();
    }
  });
}
