/** A submission's process. It holds the student's code and nothing of the task: it is sent observations, and answers with actions. */
import { Socket } from 'node:net';
import { resolve, sep } from 'node:path';
import { createInterface } from 'node:readline';
import { isDeepStrictEqual, stripVTControlCharacters } from 'node:util';
import { setFlagsFromString } from 'node:v8';
import { Random } from '../../project/checked-math/random.js';
import { DynlabError } from '../../project/checks/error.js';
import { currentHost, setHost } from '../../project/platform/host.js';
import { Project } from '../../project/project.js';
import {
  type ControllerContext,
  checkController,
  type RunningController,
  toRunningController,
  withObservation,
} from '../../project/task/controller.js';
import { Task } from '../../project/task/task.js';
import { summaryOf, toWarning } from '../compiler/reports.js';
import { STOP } from '../threads/contracts.js';
import { cellsOf, isNotebook } from './code.js';
import { Loader } from './loader.js';
import { CHANNEL, decode, encode, type Reply, type Request } from './protocol.js';

const CALL = 'dynlab grade';

const folder = process.cwd();
const channel = new Socket({ fd: CHANNEL });
// Only the channel needed the network. A Node that can give the right up again has this method.
if (process.execArgv.includes('--allow-net')) Reflect.get(process.permission, 'drop')?.('net');
const loader = new Loader(folder);
const send = (reply: Reply): void => void channel.write(encode(reply));

function explain(error: unknown): string {
  const { code, message = '' } = Object(error) as NodeJS.ErrnoException;
  let hint = '';
  if (code === 'ERR_ACCESS_DENIED')
    hint = ' (a submission may use only its own files, and may start no programs or threads)';
  else if (/^import: there is no file/.test(message))
    hint = ' (a submission sees only its own files, and those given with --handout)';
  return loader
    .explain(error)
    .replace(/$/m, hint)
    .replaceAll(folder + sep, '')
    .replaceAll(folder, 'the submission');
}

/** Code that was written to be watched still runs here, but makes no videos and signals no other process. */
function prepare(): void {
  const { create } = Project;
  Project.create = (options) => create(options?.record ? { ...options, record: false } : options);
  for (const name of ['saveVideo', 'saveReplay', 'saveImage', 'saveRun', 'saveGltf'] as const)
    Project.prototype[name] = async (path) => path;
  const { run, contest } = Task.prototype;
  Task.prototype.run = function (controller, options) {
    return run.call(this, controller, { ...options, video: undefined });
  };
  Task.prototype.contest = function (controllers, options) {
    return contest.call(this, controllers, { ...options, video: undefined });
  };
  // Ctrl+C and a cluster's scheduler signal every process. This one's end must not be taken for the student's doing.
  for (const signal of ['SIGHUP', 'SIGINT', 'SIGTERM']) process.on(signal, () => {});
  for (const name of ['kill', '_kill', '_debugProcess']) {
    Reflect.set(process, name, () => {
      throw new DynlabError('A submission may not send signals.');
    });
  }
  setHost({ ...currentHost(), display: () => ({ update() {} }) });
  // Output then waits for the grader to count it, and does not pile up in this process's memory.
  for (const stream of [process.stdout, process.stderr]) Reflect.get(stream, '_handle')?.setBlocking?.(true);
  for (const event of ['uncaughtException', 'unhandledRejection'])
    process.on(event, (error) => console.error(explain(error)));
}

/** The signs of the slips that may leave a score whole: a power, and a negative index. */
const SUSPECT = /\^|[\w\])]\[-/;

/** The slips in the submission's code, as the kernel would tell of them. Checking types takes longer than most runs. */
async function review(entry: string, flawless: boolean): Promise<string> {
  const own = isNotebook(entry) ? cellsOf(entry).map(({ source }) => source) : [];
  if (flawless && ![...own, ...loader.sources].some((source) => SUSPECT.test(source))) return '';
  const { Compiler } = await import('../compiler/compiler.js');
  // Optimising TypeScript's functions would take as long again as this one check, after which the process ends.
  setFlagsFromString('--no-opt');
  const compiler = new Compiler(folder, new Int32Array(STOP.slots), { node: false });
  const cells = isNotebook(entry)
    ? cellsOf(entry)
    : [{ name: '', source: `import ${JSON.stringify(`./${entry}`)};` }];
  const reports = cells.flatMap(({ name, source }) => compiler.reviewCell(source, name));
  // Several cells may import one file.
  const distinct = new Map(reports.map((report) => [summaryOf(report), report]));
  return stripVTControlCharacters(toWarning([...distinct.values()]));
}

/** As in Jupyter, a cell that fails does not undo the others. */
async function fromNotebook(entry: string): Promise<unknown> {
  let firstFailure = '';
  for (const { name, source } of cellsOf(entry)) {
    send({ doing: `running ${name}` });
    try {
      await loader.runCell(name, source);
    } catch (error) {
      console.error(`In ${name}: ${explain(error)}`);
      firstFailure ||= ` Its ${name} failed: ${explain(error)}`;
    }
  }
  // In an array, in case it is a Promise.
  const found =
    '[(typeof controller === "undefined" ? undefined : controller) ?? (typeof Controller === "undefined" ? undefined : Controller)]';
  const [controller] = (await loader.runCell('', found)) as unknown[];
  if (controller === undefined)
    throw new DynlabError(`The notebook ends with no variable named controller.${firstFailure}`);
  return controller;
}

async function fromFile(entry: string): Promise<unknown> {
  const exports = await loader.importFile(resolve(entry));
  const controller =
    exports.controller ??
    exports.Controller ??
    (typeof exports.run === 'function' ? exports : exports.default);
  // A file with no exports at all is taken for CommonJS, whose default is an empty object.
  if (controller === undefined || isDeepStrictEqual(controller, {}))
    throw new DynlabError(`${entry} exports no controller. Write: export default controller;`);
  return controller;
}

let running: RunningController;
let context: { -readonly [Key in keyof ControllerContext]: ControllerContext[Key] };

async function answer(request: Request): Promise<unknown> {
  if (request.type === 'run') {
    context.time = request.time;
    return running.run(request.observation, context);
  }
  if (request.type === 'review') return review(request.entry, request.flawless);
  if (request.type === 'reset') {
    context = { time: 0, dt: request.dt, params: {}, random: new Random(request.seed), log() {} };
    await running.reset(withObservation(context, request.observation));
  } else {
    const controller = await (isNotebook(request.entry) ? fromNotebook : fromFile)(request.entry);
    if (controller instanceof Task) throw new DynlabError(`${request.entry} is a task, and no controller.`);
    checkController(request.entry, controller);
    running = toRunningController(CALL, controller);
  }
  return undefined;
}

const cpuUsage = process.cpuUsage.bind(process);

/** [s] */
function processorTime(): number {
  const { user, system } = cpuUsage();
  return (user + system) / 1e6;
}

let stuck: NodeJS.Timeout | undefined;

prepare();
const exit = process.exit.bind(process);
channel.on('error', () => exit());
createInterface({ input: channel })
  .on('line', (line) => {
    const start = processorTime();
    const reply = (content: Reply): void => {
      const used = processorTime();
      clearTimeout(stuck);
      channel.ref();
      send({ ...content, used, took: used - start });
    };
    // Until it is answered, the channel does not keep the process alive. So Node notices if nothing else does.
    channel.unref();
    answer(decode(line) as Request)
      .then((value) => reply({ value }))
      .catch((error) => reply({ error: explain(error) }));
  })
  .on('close', () => exit());
process.on('beforeExit', () => {
  channel.ref();
  // The grader measures its memory meanwhile, which may be the better reason.
  stuck = setTimeout(() => send({ stuck: true }), 1000);
});
send({ used: processorTime() });
