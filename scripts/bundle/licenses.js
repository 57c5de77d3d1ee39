/** Ships the licence of each npm package whose code is in the bundle. */
import { readFileSync } from 'node:fs';

/** @returns {import('rollup').Plugin} */
export const bundledLicenses = () => ({
  name: 'bundled-licenses',
  generateBundle() {
    const folders = [...this.getModuleIds()].flatMap((id) => /^.*node_modules[\\/][^\\/]+/.exec(id) ?? []);
    const sections = [...new Set(folders)].sort().map((folder) => {
      const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
      return `${name} ${version}\n\n${readFileSync(`${folder}/LICENSE`, 'utf8')}`;
    });
    this.emitFile({ type: 'asset', fileName: 'bundled-licenses.txt', source: sections.join('\n\n') });
  },
});
