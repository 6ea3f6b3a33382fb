// npm run bench -- slurm --runs 1: runs the recipe of docs/many-machines.md under a Slurm of its own, as root.
// One part is cancelled as it writes, and is run again. The daemons get a network with loopback alone, and a process
// namespace, which ends them all when this script ends.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import {
  chmodSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { availableParallelism, hostname, networkInterfaces, tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { writeSurvey } from './support/las-tiles.mjs';
import { bestOf, formatTime, printHeader, printRow } from './support/measure.mjs';

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const PATH = [process.env.PATH, '/usr/sbin', '/sbin'].join(delimiter);
const PROGRAMS = ['munged', 'slurmctld', 'slurmd', 'sbatch', 'gdalbuildvrt', 'unshare', 'ip'];
const CPUS = Math.min(availableParallelism(), 4);
const PATIENCE_SECONDS = 180;

const manual = readFileSync(pathOf('../docs/many-machines.md'), 'utf8');
const recipe = /^#!\/bin\/sh\n#SBATCH[^`]*/m.exec(manual)[0];
const joining = manual.match(/^gdal.*/gm).join('\n');
const parts = Number(/--array=1-(\d+)/.exec(recipe)[1]);

function check(isTrue, message) {
  if (!isTrue) throw new Error(message);
}

async function until(what, test, pause = 100) {
  for (const end = Date.now() + 1000 * PATIENCE_SECONDS; Date.now() < end; await sleep(pause)) {
    const found = test();
    if (found) return found;
  }
  throw new Error(`Gave up waiting for ${what}.`);
}

const configurationIn = (folder) => `ClusterName=bench
SlurmctldHost=${hostname().split('.')[0]}(127.0.0.1)
SlurmUser=root
AuthInfo=socket=${folder}/munge.socket
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
SlurmctldLogFile=${folder}/slurmctld.log
SlurmdLogFile=${folder}/slurmd.log
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
NodeName=node NodeHostname=${hostname().split('.')[0]} NodeAddr=127.0.0.1 CPUs=${CPUS} RealMemory=${2048 * CPUS}
PartitionName=main Nodes=node Default=YES State=UP
`;

/** A process of this namespace that has a part's temporary file open. */
function findWriter() {
  for (const pid of readdirSync('/proc').filter((name) => /^\d+$/.test(name))) {
    try {
      const files = readdirSync(`/proc/${pid}/fd`).map((fd) => readlinkSync(`/proc/${pid}/fd/${fd}`));
      if (files.some((file) => /\.trispline-\w+\.tmp$/.test(file))) return Number(pid);
    } catch (error) {
      // It ended, or closed a file, while it was looked at.
      if (!['ENOENT', 'ESRCH'].includes(error.code)) throw error;
    }
  }
  return undefined;
}

function largestDifference(joined, whole) {
  check(joined.length === whole.length, 'The joined grid has another size than the whole.');
  let [largest, low, high] = [0, Infinity, -Infinity];
  for (let node = 0; node < whole.length; node++) {
    if (Number.isNaN(whole[node]) && Number.isNaN(joined[node])) continue;
    largest = Math.max(largest, Math.abs(joined[node] - whole[node]));
    [low, high] = [Math.min(low, whole[node]), Math.max(high, whole[node])];
  }
  return largest / (high - low);
}

async function runRecipe(work, run) {
  const shell = (script) => run('sh', '-ec', script);
  const partsDone = () => readdirSync(work).filter((name) => /^part-\d+\.tif$/.test(name));
  async function submit(flags, meanwhile) {
    const job = run('sbatch', '--parsable', ...flags, 'grid.sh');
    const outcome = await meanwhile?.(job);
    await until('the array to end', () => run('squeue', '--noheader') === '', 250);
    return outcome;
  }
  async function cancelWriter(job) {
    const pid = await until('a part to write', findWriter, 10);
    // Held still, it cannot finish before Slurm's signal comes.
    process.kill(pid, 'SIGSTOP');
    const words = readFileSync(`/proc/${pid}/cmdline`, 'utf8').split('\0');
    const [part] = words[words.indexOf('--tile') + 1].split('/');
    run('scancel', `${job}_${part}`);
    return part;
  }

  printHeader([run('sinfo', '--version'), 'Time', 'Outcome']);
  const { result: cancelled, seconds } = await bestOf(1, () => submit([], cancelWriter));
  const completed = run('squeue', '--noheader', '--array', '--states=COMPLETED').split('\n').length;
  check(completed === parts - 1 && partsDone().length === parts - 1, `Only part ${cancelled} should be missing.`);
  const remains = readdirSync(work).filter((name) => name.endsWith('.tmp') || name === `part-${cancelled}.tif`);
  check(remains.length === 0, `The cancelled part left ${remains}.`);
  printRow([`${parts} parts, ${CPUS} at a time`, formatTime(seconds), 'One cancelled as it wrote, which left no file']);

  const again = await bestOf(1, () => submit([`--array=${cancelled}`]));
  check(partsDone().length === parts, `Part ${cancelled} is still missing.`);
  printRow(['That part again', formatTime(again.seconds), 'All parts written']);

  shell(joining);
  const unparted = recipe.replace(/--margin \S+/, '').replace(/--tile .*/, '-o one.tif');
  const whole = await bestOf(1, () => shell(unparted));
  const [joined, one] = ['whole.tif', 'one.tif'].map((name) => {
    run('gdal_translate', '-of', 'ENVI', name, `${name}.raw`);
    return new Float64Array(new Uint8Array(readFileSync(join(work, `${name}.raw`))).buffer);
  });
  const difference = largestDifference(joined, one);
  check(difference <= 1e-9, `The joined parts differ from the whole by ${difference} of its range.`);
  printRow(['The whole, in one run', formatTime(whole.seconds), `Within ${difference.toExponential(1)} of the range`]);
}

async function runIsolated(folder) {
  check(Object.keys(networkInterfaces()).join() === 'lo', 'There is a network other than loopback.');
  const [bin, work, survey] = ['bin', 'work', 'work/survey', 'state', 'spool'].map((name) => {
    mkdirSync(join(folder, name));
    return join(folder, name);
  });
  const launcher = `#!/bin/sh\nexec "${process.execPath}" "${pathOf('../dist/cli/main.js')}" "$@"\n`;
  writeFileSync(join(bin, 'trispline'), launcher, { mode: 0o755 });
  writeFileSync(join(folder, 'munge.key'), randomBytes(128), { mode: 0o600 });
  writeFileSync(join(folder, 'slurm.conf'), configurationIn(folder));
  writeFileSync(join(work, 'grid.sh'), recipe);
  writeSurvey(survey, 1000, 1000);

  const env = { PATH: [bin, PATH].join(delimiter), SLURM_CONF: join(folder, 'slurm.conf') };
  const run = (program, ...args) =>
    execFileSync(program, args.map(String), { cwd: work, env, encoding: 'utf8', stdio: 'pipe' }).trim();
  const daemons = [];
  function start(program, ...args) {
    const daemon = spawn(program, args, { env, stdio: 'ignore' });
    daemons.push({ daemon, ended: once(daemon, 'exit') });
  }
  const whenUp = (what, test) =>
    until(what, () => {
      for (const { daemon } of daemons) check(daemon.exitCode === null, `${daemon.spawnfile} ended early.`);
      return test();
    });
  try {
    const files = { socket: 'socket', 'key-file': 'key', 'pid-file': 'pid', 'seed-file': 'seed', 'log-file': 'log' };
    start('munged', '--foreground', ...Object.entries(files).map(([flag, end]) => `--${flag}=${folder}/munge.${end}`));
    await whenUp('munge', () => existsSync(join(folder, 'munge.socket')));
    start('slurmctld', '-D');
    start('slurmd', '-D', '-N', 'node');
    await whenUp('the node', () => String(spawnSync('sinfo', ['-h', '-o', '%t'], { env }).stdout).trim() === 'idle');
    await runRecipe(work, run);
  } catch (error) {
    for (const each of [folder, work]) {
      const logs = readdirSync(each).filter((name) => /\.(log|out)$/.test(name));
      for (const name of logs) console.error(`${name}:\n${readFileSync(join(each, name), 'utf8').slice(-2000)}`);
    }
    throw error;
  } finally {
    for (const { daemon, ended } of daemons.toReversed()) {
      daemon.kill();
      await ended;
    }
  }
}

/** Starts this script again in new namespaces, and returns its exit status. */
function isolate() {
  const missing = PROGRAMS.filter((name) => !PATH.split(delimiter).some((each) => existsSync(join(each, name))));
  check(missing.length === 0, `There is no ${missing.join(' or ')}. Debian: slurm-wlm gdal-bin iproute2.`);
  check(process.getuid() === 0, 'Slurm and its namespaces need root.');
  const folder = mkdtempSync(join(tmpdir(), 'trispline-slurm-'));
  try {
    // munged refuses a socket that not all can reach.
    chmodSync(folder, 0o755);
    // With no address but 127.0.0.1, the resolver tells Slurm that there is no IPv4.
    // The shell stays as process 1, to reap the daemons' orphans.
    const command = [
      'sh',
      '-c',
      'ip link set lo up && ip address add 127.0.0.2/8 dev lo && "$@"; exit',
      'sh',
      process.execPath,
      pathOf('slurm.mjs'),
      folder,
    ];
    const flags = ['--net', '--pid', '--mount-proc', '--kill-child'];
    return spawnSync('unshare', [...flags, ...command], { env: { PATH }, stdio: 'inherit' }).status ?? 1;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

if (process.argv[2]) await runIsolated(process.argv[2]);
else process.exitCode = isolate();
