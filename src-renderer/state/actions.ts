// What the toolbar, the desktop's menus and the keyboard can all ask of the live line.
import { api, live } from './engine.ts';
import { attempt, question } from './notices.ts';

export function openExample(name: string): void {
  replaceLiveLine(`open ${name}`, () => api().live.openExample(name));
}

export function startDemo(): void {
  replaceLiveLine('start the demo', () => api().live.startDemo());
}

export function toggleRecording(): void {
  const start = !live.value?.recording?.active;
  void attempt(start ? 'start recording' : 'stop recording', () => api().live.setRecording(start));
}

function replaceLiveLine(what: string, replace: () => Promise<void>): void {
  const run = (): Promise<void> => attempt(what, replace);
  if (!live.value?.mux?.ports.some((port) => !port.emulated)) return void run();
  question.value = {
    title: 'Stop the live line?',
    text: `${live.value.title} is running on a real line. To ${what}, zscope closes its ports. The recording is kept.`,
    choices: [{ label: 'Stop the line', run }],
  };
}
