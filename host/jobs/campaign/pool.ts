// Spreads jobs over worker threads. With one worker, they are done in this thread.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { InputError } from '../../base/errors.js';
import { packagePath } from '../../files/paths.js';
import { perform, type JobName, type Order, type Result } from './jobs.js';
import type { Reply } from './worker.js';

export class Pool {
  private readonly all: Worker[] = [];
  private readonly idle: Worker[] = [];
  private readonly waiting: ((worker: Worker) => void)[] = [];

  constructor(readonly size: number) {}

  private take(): Worker | Promise<Worker> {
    if (this.idle.length === 0 && this.all.length < this.size) {
      const worker = new Worker(packagePath('dist/jobs/campaign/worker.js'), { execArgv: [] });
      this.all.push(worker);
      return worker;
    }
    return this.idle.pop() ?? new Promise((resolve) => this.waiting.push(resolve));
  }

  async perform<Name extends JobName>(name: Name, order: Order<Name>): Promise<Result<Name>> {
    if (this.size === 1) return perform(name, order);
    const worker = await this.take();
    worker.postMessage([name, order]);
    const [reply] = (await once(worker, 'message')) as [Reply<Name>];
    const next = this.waiting.shift();
    if (next) next(worker);
    else this.idle.push(worker);
    if ('badInput' in reply) throw new InputError(reply.badInput);
    return reply.result;
  }

  async close(): Promise<void> {
    await Promise.all(this.all.map((worker) => worker.terminate()));
  }
}
