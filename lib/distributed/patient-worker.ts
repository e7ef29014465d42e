// BullMQ asks for a job again as soon as Redis has refused, which takes a whole core on each side while the refusal lasts.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Job, Processor, Worker, WorkerOptions } from 'bullmq';
import { bullmq } from './peers.js';

const FIRST_PAUSE_MS = 50;
/** Short beside the time that a caller waits for a worker. */
const LONGEST_PAUSE_MS = 500;

/** A BullMQ worker that pauses after each failure to take a job, for twice as long each time. */
export function newPatientWorker(queue: string, processor: Processor | null, options: WorkerOptions): Worker {
  class PatientWorker extends bullmq().Worker {
    #pause = FIRST_PAUSE_MS;

    protected override async moveToActive(token: string, name?: string): Promise<Job> {
      try {
        const job = await super.moveToActive(token, name);
        this.#pause = FIRST_PAUSE_MS;
        return job;
      } catch (error) {
        await sleep(this.#pause, undefined, { ref: false });
        this.#pause = Math.min(2 * this.#pause, LONGEST_PAUSE_MS);
        throw error;
      }
    }
  }
  return new PatientWorker(queue, processor, options);
}
