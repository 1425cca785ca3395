// `ulmus/cluster`: a fit over shards, run by BullMQ on Redis.
export { type ClusterOptions, type ClusterProgress, trainOnCluster } from './coordinator.js';
export { type ClusterWorker, startWorker, type WorkerOptions } from './worker.js';
