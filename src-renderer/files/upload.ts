import { shallowReactive } from 'vue';
import type { Progress } from '../../src-shared/api/files.ts';
import { type UploadReply, uploadPath } from '../../src-shared/api/web.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import { accessToken } from '../state/engine.ts';

/** The files that are on their way from this browser to the engine. */
export const uploads = shallowReactive(new Set<Progress & { cancel(): void }>());

/** Gives the upload's id, or nothing if it is cancelled. It is not `fetch`, which tells no progress. */
export function upload(file: File): Promise<string | undefined> {
  const request = new XMLHttpRequest();
  const progress = shallowReactive({ name: file.name, done: 0, cancel: () => request.abort() });
  uploads.add(progress);
  return new Promise<string | undefined>((resolve, reject) => {
    request.upload.onprogress = ({ loaded, total }) => (progress.done = loaded / (total || 1));
    request.onabort = () => resolve(undefined);
    request.onerror = () => reject(new UserError('It could not be sent. Is it a folder, or is the connection lost?'));
    request.onload = () => {
      if (request.status === 200) resolve((JSON.parse(request.responseText) as UploadReply).upload);
      else reject(new UserError(request.responseText));
    };
    request.open('POST', uploadPath(accessToken, file.name));
    request.send(file);
  }).finally(() => uploads.delete(progress));
}
