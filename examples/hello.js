// Sends a message from a primary to a secondary over an emulated cable: node examples/hello.js
import { fileURLToPath } from 'node:url';
import { startMux } from 'zscope';

const [PRIMARY, SECONDARY] = [1, 11];

const mux = await startMux(fileURLToPath(new URL('hdlcnrm_sample.answ', import.meta.url)));
const arrivals = await mux.receive(SECONDARY);
await mux.enable(SECONDARY);
await mux.enable(PRIMARY);

console.log('Sent:', await mux.send(PRIMARY, Buffer.from('HELLO')));

for await (const arrival of arrivals) {
  if (arrival.kind === 'status') console.log('Status:', arrival.status);
  else {
    console.log('Received:', Buffer.from(arrival.data).toString());
    break;
  }
}
await mux.close();
