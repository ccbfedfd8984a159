// What a mux does for a program that uses the library. Bytes travel as base64.
import { z } from 'zod';
import { counted } from '../../../src-shared/base/text.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import type { StationSettings } from '../../../src-shared/config/model.ts';
import type { StatusName } from '../../../src-shared/status/codes.ts';
import { type MessageCounts, TERMINAL_REQUESTS } from '../../../src-shared/status/snapshot.ts';
import { PRIORITIES } from '../../link/contract.ts';
import type { Delivery, Mux, Program } from '../../mux/contract.ts';
import { LONGEST_MESSAGE, method } from './channel.ts';
import type { Connection } from './protocol.ts';

/** What one program may have sent that is not yet completed. */
const MOST_UNCOMPLETED = { messages: 100_000, bytes: 64 * 1024 * 1024 };
/** Leaves room for one more delivery of any size. */
const BATCH_CHARACTERS = LONGEST_MESSAGE / 2;
const BATCH_DELIVERIES = 64;

const zlu = z.int('a ZLU is a whole number');
const requestSchema = z.object({ zlu, request: z.enum(TERMINAL_REQUESTS) });
const sendSchema = z.object({ zlu, data: z.string(), priority: z.enum(PRIORITIES).optional() });

export type SentDelivery =
  | { kind: 'message'; zlu: number; data: string }
  | { kind: 'status'; zlu: number; status: StatusName; down: boolean; frmr?: string };

type TerminalSummary = MessageCounts &
  Pick<StationSettings, 'role' | 'address'> & { zlu: number; name: string; port: string; state: string };

export interface ProgramService {
  terminals(): TerminalSummary[];
  request(request: z.infer<typeof requestSchema>): void;
  send(message: z.infer<typeof sendSchema>): Promise<StatusName>;
  /** Makes a new queue the receiver of these terminals, and returns its number. */
  openQueue(zlus: number[]): number;
  /** Waits for at least one delivery. None means that the queue is closed. */
  readQueue(queue: number): Promise<SentDelivery[]>;
  closeQueue(queue: number): void;
}

const base64 = (bytes: Uint8Array): string => Buffer.from(bytes).toString('base64');

async function readBatch(program: Program): Promise<SentDelivery[]> {
  const batch: SentDelivery[] = [];
  let characters = 0;
  do {
    const delivery: Delivery | undefined = await program.read();
    if (delivery?.kind === 'message') {
      const data = base64(delivery.data);
      characters += data.length;
      batch.push({ ...delivery, data });
    } else if (delivery?.kind === 'status') batch.push({ ...delivery, frmr: delivery.frmr && base64(delivery.frmr) });
  } while (program.queued > 0 && batch.length < BATCH_DELIVERIES && characters < BATCH_CHARACTERS);
  return batch;
}

export function programService(connection: Pick<Connection, 'mux' | 'closed'>): ProgramService {
  const queues = new Map<number, Program>();
  const uncompleted = { messages: 0, bytes: 0 };
  let queuesOpened = 0;
  let sender: Program | undefined;
  connection.closed.addEventListener('abort', () => [sender, ...queues.values()].forEach((open) => open?.close()));

  // A program stays with the mux that it first used: the same ZLU of a later one may be another line.
  let first: Mux | undefined;
  function mux(): Mux {
    first ??= connection.mux();
    if (first.closing.aborted) throw new UserError('the mux has stopped');
    return first;
  }

  return {
    terminals: () =>
      mux()
        .snapshot()
        .terminals.map(({ config: { zlu, name, port, station }, state, received, sent, errors }) => {
          return { zlu, name, port, role: station.role, address: station.address, state, received, sent, errors };
        }),
    request: method(requestSchema, ({ zlu, request }) => mux().request(zlu, request)),
    send: method(sendSchema, async ({ zlu, data, priority }) => {
      const running = mux();
      const bytes = Buffer.from(data, 'base64');
      if (uncompleted.messages >= MOST_UNCOMPLETED.messages || uncompleted.bytes >= MOST_UNCOMPLETED.bytes) {
        throw new UserError(`${counted(uncompleted.messages, 'message')} are not yet completed: await some first`);
      }
      const completion = (sender ??= running.openProgram()).send(zlu, bytes, { priority });
      uncompleted.messages++;
      uncompleted.bytes += bytes.length;
      const { status } = await completion;
      uncompleted.messages--;
      uncompleted.bytes -= bytes.length;
      return status;
    }),
    openQueue: method(z.array(zlu).min(1, 'name at least one ZLU'), (zlus) => {
      // Checked first, so that a wrong ZLU takes no terminal from its receiver.
      const stray = zlus.find((zlu) => !mux().config.terminals.some((terminal) => terminal.zlu === zlu));
      if (stray !== undefined) throw new UserError(`ZLU ${stray} is not a terminal`);
      const program = mux().openProgram();
      for (const zlu of zlus) program.receiveFrom(zlu);
      queues.set(++queuesOpened, program);
      return queuesOpened;
    }),
    readQueue: method(z.int(), async (queue) => {
      const program = queues.get(queue);
      const batch = program ? await readBatch(program) : [];
      if (batch.length === 0) mux();
      return batch;
    }),
    closeQueue: method(z.int(), (queue) => {
      queues.get(queue)?.close();
      queues.delete(queue);
    }),
  };
}
