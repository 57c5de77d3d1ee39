/* eslint-disable @typescript-eslint/no-require-imports */
const entries = { main: require('descriptor-systems') };
for (const name of ['io', 'plot', 'pool', 'slicot']) entries[name] = require(`descriptor-systems/${name}`);

import('./job.js').then(async ({ job }) => console.log(JSON.stringify(await job(entries))));
