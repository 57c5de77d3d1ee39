export { DescriptorSystem, dss, type SystemData, type SystemLike } from '../model/index.js';
