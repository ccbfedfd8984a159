import { access, constants, stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { Argument, Command, Option } from 'commander';
import { counted, formatDuration } from '../../../../src-shared/base/text.ts';
import { UserError } from '../../../../src-shared/base/user-error.ts';
import { LIMITS } from '../../../../src-shared/config/model.ts';
import {
  type ConformanceReport,
  DEFAULT_POLL_WAIT_MS,
  DEFAULT_T1_MS,
  DEVICE_ROLES,
  type DeviceRole,
  type DeviceSettings,
  RESET_WARNING,
} from '../../../../src-shared/tester/conformance.ts';
import { TOOL_LIMITS } from '../../../../src-shared/tester/tools.ts';
import { realClock } from '../../../system/real-clock.ts';
import { replaceFile } from '../../../system/replace-file.ts';
import { fileError } from '../../../system/system-error.ts';
import { AttachedCapture } from '../../../tester/conformance/reports/attached-capture.ts';
import { htmlReport } from '../../../tester/conformance/reports/html.ts';
import { jsonReport } from '../../../tester/conformance/reports/json.ts';
import { junitReport } from '../../../tester/conformance/reports/junit.ts';
import { caseText, closingText, listText } from '../../../tester/conformance/reports/text.ts';
import { deviceName } from '../../../tester/conformance/reports/words.ts';
import { checkDevice, runConformance } from '../../../tester/conformance/run.ts';
import { listCases } from '../../../tester/conformance/suites.ts';
import { examples, integerBetween, positiveNumber, stationAddress } from '../arguments.ts';
import {
  LINE_OPTION,
  type LineFlags,
  PORT_NAME,
  WRITE_OPTION,
  adapterOf,
  withLineSettings,
  withRecording,
} from '../line-options.ts';
import { EXIT_FAILED, interruption, print, tell } from '../terminal.ts';

interface Flags extends LineFlags {
  line?: string;
  address?: number;
  t1?: number;
  modulo?: '8' | '128';
  window?: number;
  frameSize?: number;
  n2?: number;
  wait?: number;
  xid?: string;
  list?: boolean;
  only?: string[];
  json?: boolean;
  junit?: string;
  html?: string;
  write?: string;
}

function names(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.trim().split(/[\s,]+/)];
}

function deviceOf(role: DeviceRole, address: number, flags: Flags): DeviceSettings {
  const { t1: t1Ms, window, frameSize, n2, xid } = flags;
  const modulo = flags.modulo && (flags.modulo === '8' ? 8 : 128);
  return { role, address, t1Ms, modulo, window, frameSize, n2, xid, pollWaitMs: flags.wait && flags.wait * 1000 };
}

/** Before the link is disturbed, so that no run is wasted on a report that cannot be kept. */
async function checkOutputs({ junit, html, write }: Flags): Promise<void> {
  const paths = [junit, html, write].filter((path) => path !== undefined);
  if (new Set(paths.map((path) => resolve(path))).size < paths.length) {
    throw new UserError('--junit, --html and -w each need a file of their own');
  }
  for (const path of paths) {
    const existing = await stat(path).catch(() => undefined);
    if (existing?.isDirectory()) throw new UserError(`cannot write ${path}: it is a folder`);
    await access(existing ? path : dirname(path), constants.W_OK).catch((error: unknown) => {
      throw fileError('write', path, error);
    });
  }
}

async function run(
  line: string,
  device: DeviceSettings,
  flags: Flags,
  capture?: AttachedCapture,
): Promise<ConformanceReport> {
  const adapter = adapterOf({ ...flags, line }, device.role === 'primary' ? 'secondary' : 'primary');
  const waitMs = device.pollWaitMs ?? DEFAULT_POLL_WAIT_MS;
  const isListening = /^listen:/i.test(line);
  const signal = interruption();
  tell(RESET_WARNING);
  tell(`Testing the ${deviceName(device)}: ${counted(listCases(device.role, flags.only).length, 'case')}.`);
  if (isListening) tell(`Waiting up to ${formatDuration(waitMs)} for it to connect.`);
  else if (device.role === 'primary') tell(`Waiting up to ${formatDuration(waitMs)} for its first poll.`);
  return withRecording(flags.write, (recorder) =>
    runConformance(adapter, device, {
      clock: realClock,
      only: flags.only,
      sink: { write: (record) => [recorder, capture].forEach((sink) => sink?.write(record)) },
      port: PORT_NAME,
      signal,
      upWithinMs: isListening ? waitMs : undefined,
      onProgress(progress) {
        if (progress.kind === 'finished' && !flags.json) process.stdout.write(caseText(progress.result));
      },
    }).catch((error: unknown) => {
      throw signal.aborted ? new UserError('interrupted before the test began') : error;
    }),
  );
}

async function test(role: DeviceRole, flags: Flags): Promise<void> {
  const cases = listCases(role, flags.only);
  if (flags.list) return print(flags.json ? `${JSON.stringify(cases)}\n` : listText(cases));
  const { line, address, junit, html } = flags;
  if (line === undefined || address === undefined) throw new UserError('give --line and --address, or --list');
  const device = deviceOf(role, address, flags);
  checkDevice(device);
  await checkOutputs(flags);

  const capture = html === undefined ? undefined : new AttachedCapture();
  const report = await run(line, device, flags, capture);
  if (report.failed + report.notRun > 0) process.exitCode ??= EXIT_FAILED;
  if (junit !== undefined) await replaceFile(junit, (file) => file.writeFile(junitReport(report)));
  if (html !== undefined) await replaceFile(html, (file) => file.writeFile(htmlReport(report, capture)));
  if (flags.json) tell(closingText(report).trim());
  await print(flags.json ? jsonReport(report) : closingText(report));
}

export default withLineSettings(
  new Command('test')
    .description('Test whether the device at the far end keeps the rules of SDLC. This resets its link.')
    .addArgument(new Argument('<role>', "the device's role").choices(DEVICE_ROLES))
    .option(...LINE_OPTION)
    .option('--address <hex>', "the secondary's address", stationAddress)
    .option('--list', 'list the cases, and run none')
    .option('--only <names>', 'run these cases or groups, with commas between', names)
    .option('--json', 'print the results as JSON')
    .option('--junit <file>', 'write them as JUnit XML')
    .option('--html <file>', 'write a report, with the capture inside')
    .option(...WRITE_OPTION)
    .optionsGroup('About the device. A limit that is not given is not held against it:')
    .option(
      '--t1 <ms>',
      `how long a secondary may take to answer (default: ${DEFAULT_T1_MS}), or a primary's own T1`,
      integerBetween(...TOOL_LIMITS.t1Ms),
    )
    .addOption(new Option('--modulo <n>', 'of its sequence numbers (default: 8)').choices(['8', '128']))
    .option(
      '--window <n>',
      'I-frames that it sends and takes before an acknowledgment',
      integerBetween(...LIMITS.window),
    )
    .option(
      '--frame-size <n>',
      'the longest information field that it takes',
      integerBetween(...TOOL_LIMITS.deviceFrameBytes),
    )
    .option('--n2 <n>', 'its retries after the first try', integerBetween(...TOOL_LIMITS.n2))
    .option(
      '--wait <s>',
      `for each poll of a primary, and for a peer to connect to listen: (default: ${DEFAULT_POLL_WAIT_MS / 1000})`,
      positiveNumber,
    )
    .option('--xid <hex>', "our answer to a primary's XID")
    .addHelpText(
      'after',
      examples(
        'zscope test secondary --line serial:/dev/ttyUSB0?baud=9600 --address C1 --t1 200 --html report.html',
        'zscope test primary --line listen:5000 --address C1 --only timing,checkpoint -w test.pcapng',
      ),
    )
    .action(test),
);
