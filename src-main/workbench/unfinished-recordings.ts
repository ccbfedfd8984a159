// The recordings that a crash cut off, which the window offers back until the user has answered.
import type { UnfinishedRecordingState } from '../../src-shared/api/files.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import { LiveFolder, type UnfinishedRecording } from '../capture/recording/live-folder.ts';
import { homeFolder } from '../system/paths.ts';

export class UnfinishedRecordings {
  private readonly folder = new LiveFolder(homeFolder('recordings'));
  private offered: UnfinishedRecording[] = [];

  constructor() {
    this.folder.unfinished().then(
      (recordings) => (this.offered = recordings),
      // Without the offer, the files are still among the recordings.
      () => undefined,
    );
  }

  state(): UnfinishedRecordingState[] {
    return this.offered.map(({ name, bytes, endMs }) => ({ name, bytes, endMs }));
  }

  get(name: string): UnfinishedRecording {
    const recording = this.offered.find((offer) => offer.name === name);
    if (!recording) throw new UserError('that recording is no longer on offer; look for it among the recordings');
    return recording;
  }

  /** Its files stay, as those of any finished recording do. */
  async dismiss(name: string): Promise<void> {
    this.get(name);
    this.offered = this.offered.filter((offer) => offer.name !== name);
    await this.folder.unmark(name);
  }
}
