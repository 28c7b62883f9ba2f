// Microsoft's validator, and LibreOffice.
import { execFile, execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { onTestFinished } from 'vitest';

export const hasValidator = () => spawnSync('ooxml-validator', ['--help']).status === 0;

/** The command exits with 1 for a file with errors, and prints them all the same. */
const validateFile = (file, version) =>
  new Promise((resolve) =>
    execFile('ooxml-validator', [file, '--officeVersion', version], { maxBuffer: 1e8 }, (_, text) => resolve(text)),
  ).then(JSON.parse);

/** Office 2010 is the version that ISO 29500 describes. The newest also knows the later extensions. */
export async function errorsIn(file) {
  const results = await Promise.all(['Office2010', 'Microsoft365'].map((version) => validateFile(file, version)));
  return results.flatMap(({ errors }) => errors);
}

/** LibreOffice hangs on a path that its locale cannot spell, so it works in a plainly named folder. */
export function converted(file, format) {
  const folder = mkdtempSync(join(tmpdir(), 'kazashimo-office-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  copyFileSync(file, join(folder, basename(file)));
  const profile = `-env:UserInstallation=${pathToFileURL(join(folder, 'profile')).href}`;
  const options = { cwd: folder, stdio: 'ignore', timeout: 90_000, env: { ...process.env, LC_ALL: 'C.UTF-8' } };
  execFileSync('soffice', [profile, '--headless', '--convert-to', format, '--outdir', 'out', basename(file)], options);
  return readdirSync(join(folder, 'out')).map((name) => join(folder, 'out', name));
}
