export * as main from 'descriptor-systems';
export * as io from 'descriptor-systems/io';
export * as plot from 'descriptor-systems/plot';
export * as pool from 'descriptor-systems/pool';
export * as slicot from 'descriptor-systems/slicot';
