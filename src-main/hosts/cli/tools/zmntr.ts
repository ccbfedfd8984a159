import { consoleCommand } from '../attached-console.ts';

export default consoleCommand('zmntr', 'Show and control terminals and ports.', 'en 1 20\\ntt 1 20\\n');
