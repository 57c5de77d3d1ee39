export * from '../approximation/glinfldp.js';
export * from '../approximation/gnehari.js';
export * from '../approximation/gnugap.js';
export * from '../approximation/grasol.js';
export type { DistanceOptions } from '../approximation/least-distance.js';
