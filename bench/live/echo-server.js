// The least that Node can do to answer a poll.
import { createServer } from 'node:net';

const server = createServer({ noDelay: true }, (socket) => socket.on('data', (bytes) => socket.write(bytes)));
server.listen(0, '127.0.0.1', () => console.log(`listening on ${server.address().port}.`));
