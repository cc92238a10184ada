// A worker thread of the campaign.
import { parentPort } from 'node:worker_threads';
import { perform, type JobName, type Order } from './jobs.js';

parentPort?.on('message', ([name, order]: [JobName, Order<JobName>]) => parentPort?.postMessage(perform(name, order)));
