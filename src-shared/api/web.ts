// How a browser reaches `zscope serve`. The page's own address carries the token, and so must each of these.

export const TOKEN_PARAMETER = 'token';

/** The WebSocket that carries the Channel, one message to a text frame. */
export function socketPath(token: string): string {
  return `/api?${TOKEN_PARAMETER}=${encodeURIComponent(token)}`;
}

/** POST a file's bytes here. The answer is an UploadReply in JSON, or an error status with the reason as plain text. */
export function uploadPath(token: string, fileName: string): string {
  return `/upload?${TOKEN_PARAMETER}=${encodeURIComponent(token)}&name=${encodeURIComponent(fileName)}`;
}

export interface UploadReply {
  /** For `files.open({ from: 'upload', upload })`. */
  upload: string;
}
