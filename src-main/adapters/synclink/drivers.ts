// Which driver this computer has. Tests put a stand-in in its place through the environment.

export interface Driver {
  kind: 'linux' | 'dll';
  standIn?: string;
}

export function driverHere(): Driver | undefined {
  const { ZSCOPE_TEST_SYNCLINK_LIBC: libc, ZSCOPE_TEST_SYNCLINK_DLL: dll } = process.env;
  if (dll || process.platform === 'win32') return { kind: 'dll', standIn: dll || undefined };
  return process.platform === 'linux' ? { kind: 'linux', standIn: libc || undefined } : undefined;
}
