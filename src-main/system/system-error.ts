import { getSystemErrorMap } from 'node:util';
import { UserError, messageOf } from '../../src-shared/base/user-error.ts';

/** `ENOENT` and the like, if the error came from the operating system. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** `no such file or directory`: the cause alone, without Node's code and call name. */
export function causeOf(error: unknown): string {
  const code = errorCode(error);
  if (code === 'EISDIR') return 'it is a folder';
  return [...getSystemErrorMap().values()].find(([name]) => name === code)?.[1] ?? messageOf(error);
}

/** `cannot read x.pcap: no such file or directory`. A UserError passes through as it is. */
export function fileError(action: string, path: string, error: unknown): UserError {
  if (error instanceof UserError) return error;
  return new UserError(`cannot ${action} ${path}: ${causeOf(error)}`, { cause: error });
}
