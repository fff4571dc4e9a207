import { Socket } from 'node:net';

// Runs beside Z3. However the parent ends, its end of this pipe closes, and no solver is left running.
new Socket({ fd: 0, readable: true, writable: false })
  .on('error', () => {})
  .on('close', () => process.kill(process.pid, 'SIGKILL'))
  .resume();
