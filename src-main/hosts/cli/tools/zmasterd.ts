import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { counted, printable } from '../../../../src-shared/base/text.ts';
import { UserError } from '../../../../src-shared/base/user-error.ts';
import type { MuxSnapshot } from '../../../../src-shared/status/snapshot.ts';
import { errorCode } from '../../../system/system-error.ts';
import { connectToSocket, pidFilePath } from '../../control/address.ts';
import { NO_MUX, attach } from '../../control/client.ts';
import { WINDOW_OWNS_MUX } from '../../control/protocol.ts';
import { examples } from '../arguments.ts';
import { runInBackground, runInForeground } from '../daemon.ts';
import { type RingFlags, withRingOptions } from '../ring-options.ts';
import { EXIT_FAILED, print, tell } from '../terminal.ts';

const NOT_RUNNING = 'zmasterd is not running';

const zmasterd = new Command('zmasterd')
  .description('Run a mux in the background, for zterm and zmntr to attach to.')
  .addHelpText('after', examples('zmasterd cold hdlcnrm_sample.tmem', 'zmasterd stop'));

const cold = zmasterd
  .command('cold')
  .description('Start the mux, and return once it is ready.')
  .argument('<FILE>', 'the configuration: .tmem or .answ')
  .option('-w, --write <FILE>', 'record every port to a pcapng file')
  .option('--foreground', 'stay in the foreground until Ctrl-C or SIGTERM')
  .addHelpText('after', examples('zmasterd cold hdlcnrm_sample.tmem -w line.pcapng'))
  .action((file: string, flags: RingFlags & { foreground?: boolean }) =>
    flags.foreground ? runInForeground(file, flags) : runInBackground(),
  );
withRingOptions(cold);

for (const [name, description, action] of [
  ['status', 'Show who runs the mux, and its ports. The exit status is 1 if none is running.', status],
  ['stop', 'Close the ports and the recording, and return once that is done.', stop],
  ['kill', 'End a zmasterd that no longer answers.', kill],
] as const) {
  zmasterd
    .command(name)
    .description(description)
    .addHelpText('after', examples(`zmasterd ${name}`))
    .action(action);
}

export default zmasterd;

function describePorts({ ports, terminals }: MuxSnapshot): string[] {
  return ports.map(({ config, role, description, unavailable }) => {
    const own = terminals.filter(({ config: { port } }) => port === config.name);
    const up = own.filter(({ state }) => state.startsWith('Up')).length;
    const state = unavailable ? `unavailable: ${unavailable}` : `${up} of ${counted(own.length, 'terminal')} up`;
    return `${config.name}  ${role.padEnd(9)}  ${description}  ${state}`;
  });
}

async function status(): Promise<void> {
  const client = await attach();
  const snapshot = await client?.server.snapshot().finally(() => client.close());
  if (!snapshot) process.exitCode = EXIT_FAILED;
  if (!client) return tell(`zmasterd: ${NO_MUX}`);
  const owner = `${client.owner === 'window' ? 'A zscope window' : 'zmasterd'} (process ${client.pid})`;
  const lines = snapshot
    ? [`${owner} is running ${snapshot.systemName || 'a mux'}`, ...describePorts(snapshot)]
    : [`${owner} has the control socket, and no mux just now`];
  await print(`${lines.map(printable).join('\n')}\n`);
}

async function stop(): Promise<void> {
  const client = await attach();
  if (!client) return tell(NOT_RUNNING);
  try {
    await client.server.stop();
    await client.closed;
  } finally {
    client.close();
  }
  tell('zmasterd has stopped');
}

/** Asks nothing of zmasterd. That the socket still accepts shows that the process id on file is not stale. */
async function kill(): Promise<void> {
  const socket = await connectToSocket();
  if (!socket) return tell(NOT_RUNNING);
  try {
    process.kill(readPid(), 'SIGKILL');
    await new Promise((resolve) => socket.resume().on('close', resolve));
  } finally {
    socket.destroy();
  }
  tell('zmasterd was killed');
}

function readPid(): number {
  const path = pidFilePath();
  try {
    const text = readFileSync(path, 'utf8').trim();
    if (!/^[1-9]\d*$/.test(text)) throw new UserError(`${path} does not hold a process id`);
    return Number(text);
  } catch (error) {
    throw errorCode(error) === 'ENOENT' ? new UserError(WINDOW_OWNS_MUX) : error;
  }
}
