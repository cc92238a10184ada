// A worker thread of the campaign.
import { parentPort } from 'node:worker_threads';
import { InputError } from '../../base/errors.js';
import { perform, type JobName, type Order, type Result } from './jobs.js';

/** An error loses its class between threads, so bad input is passed on as text. */
export type Reply<Name extends JobName> = { result: Result<Name> } | { badInput: string };

function replyTo(name: JobName, order: Order<JobName>): Reply<JobName> {
  try {
    return { result: perform(name, order) };
  } catch (error) {
    if (error instanceof InputError) return { badInput: error.message };
    throw error;
  }
}

parentPort?.on('message', ([name, order]: [JobName, Order<JobName>]) => parentPort?.postMessage(replyTo(name, order)));
