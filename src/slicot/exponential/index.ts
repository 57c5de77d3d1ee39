export { mb05od, type Mb05odInput, type Mb05odResult } from './mb05od.js';
