import { consoleCommand } from '../attached-console.ts';

export default consoleCommand('zterm', 'Send and receive messages on terminals.', 'rc 11\\ntx 1 40\\nrx li,,2\\n');
