// The port that is being set up. A reload comes back to the dialog as it was.
import { live } from '../../state/engine.ts';
import { resumable } from '../../state/remembered.ts';
import { type PortForm, formOf } from './port-form.ts';

export const setup = resumable<{ form?: PortForm }>('port-setup', {});

export function beginSetup(name: string): void {
  const { ports = [], terminals = [] } = live.value?.mux ?? {};
  const own = terminals.map(({ config }) => config).filter(({ port }) => port === name);
  const old = ports.find(({ config }) => config.name === name);
  setup.value = { form: structuredClone(formOf(name, old, own)) };
}
