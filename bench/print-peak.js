// Loaded into a command that is being measured. At exit it prints the process's peak memory in kB.
// On Linux, maxRSS starts from the size of the process that launched this one, so VmHWM is read in its place.
import { readFileSync } from 'node:fs';

const peakKB = () =>
  process.platform === 'linux'
    ? /VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]
    : process.resourceUsage().maxRSS;

process.on('exit', () => console.log(peakKB()));
