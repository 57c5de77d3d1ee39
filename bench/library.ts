/** The library as its users get it: the built bundles, typed by the source. */
import type * as Main from '../src/index.js';
import type * as Slicot from '../src/slicot/index.js';

export const bundleUrl = (entry: string): string => new URL(`../dist/${entry}.js`, import.meta.url).href;

export const lib = (await import(bundleUrl('index'))) as typeof Main;
export const slicot = (await import(bundleUrl('slicot'))) as typeof Slicot;
