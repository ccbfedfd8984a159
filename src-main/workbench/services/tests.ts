import { basename } from 'node:path';
import { z } from 'zod';
import {
  REPORT_FORMATS,
  type ReplyChoice,
  type ReportFormat,
  type RunFrame,
  type TestsSubject,
} from '../../../src-shared/api/tests.ts';
import { hexByte } from '../../../src-shared/base/hex.ts';
import { counted } from '../../../src-shared/base/text.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import { LIMITS } from '../../../src-shared/config/model.ts';
import { ECHO, parseReplies } from '../../../src-shared/tester/replies.ts';
import { writeExport } from '../../capture/export-capture.ts';
import { listCases } from '../../tester/conformance/suites.ts';
import type { Caller, Service } from '../service.ts';
import { REPORT_WRITERS } from '../tests/conformance.ts';
import { jobFor } from '../tests/jobs.ts';
import { placeFrames } from '../tests/place-frames.ts';
import { Runs } from '../tests/runs.ts';
import { deviceRole, fault, portName, replyChoice, runRequest } from '../tests/schemas.ts';
import type { Parts } from '../workbench.ts';

type Saved = ReturnType<TestsSubject['calls']['saveReport']>;

const runId = z.int().min(1);
const reportFormat = z.enum(Object.keys(REPORT_FORMATS) as ReportFormat[]);

export function testsService(parts: Parts): Service<'tests'> {
  const { live, captures, clock, log } = parts;
  const runs = new Runs(clock, log);

  function caseFrames(id: number, caseId: string): Promise<RunFrame[]> {
    const { conformance, state } = runs.get(id);
    const result = conformance?.cases.find((one) => one.id === caseId);
    if (!result) throw new UserError('that case has not been run');
    return placeFrames(captures, clock, state.port, result.frames);
  }

  async function saveReport(id: number, format: ReportFormat, { host }: Caller): Promise<Saved> {
    const { report, capture } = runs.get(id).conformance ?? {};
    if (!report || !capture) throw new UserError('only a conformance test that has ended has a report');
    const { label, extension } = REPORT_FORMATS[format];
    const name = `conformance-${report.device.role}-${hexByte(report.device.address)}.${extension}`;
    const place = await host.chooseSave({ name, label, extension });
    if (!place) return undefined;
    const inUse = captures.state().flatMap((open) => captures.get(open.id).capture.paths);
    await writeExport(place.path, inUse, (output) => output(Buffer.from(REPORT_WRITERS[format](report, capture))));
    const downloadUrl = place.offerDownload?.();
    const lostCount = format === 'capture' || format === 'html' ? capture.droppedCount : 0;
    const warning = lostCount > 0 ? `The capture lacks its last ${counted(lostCount, 'frame')}.` : undefined;
    return { name: downloadUrl ? basename(place.path) : place.path, downloadUrl, warning };
  }

  function setReplies(zlus: number[], choice: ReplyChoice): void {
    const named = { off: undefined, echo: ECHO };
    const replies = typeof choice === 'string' ? named[choice] : parseReplies(choice.rules, choice.name);
    for (const zlu of zlus) live.runningMux().setReplies(zlu, replies);
  }

  return {
    state: () => ({ runs: runs.state() }),
    calls: {
      start: {
        args: [runRequest],
        run: (request) => runs.start(request.tool, request.port, () => jobFor(parts, request)),
      },
      stop: { args: [runId], run: (id) => runs.stop(id) },
      result: { args: [runId], run: (id) => runs.get(id).result },
      cases: { args: [deviceRole], run: (role) => listCases(role) },
      caseFrames: { args: [runId, z.string()], run: caseFrames },
      saveReport: { args: [runId, reportFormat], run: saveReport },
      injectFault: {
        args: [portName, fault],
        run: (port, fault) => void live.runningMux().portTools(port).injectFault(fault),
      },
      clearFaults: {
        args: [portName, z.object({ id: z.int().optional() })],
        run: (port, { id }) => void live.runningMux().portTools(port).clearFaults(id),
      },
      setReplies: { args: [z.array(z.int().min(0)).max(LIMITS.zlu[1]), replyChoice], run: setReplies },
    },
    close: () => runs.close(),
  };
}
