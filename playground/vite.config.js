import { defineConfig } from 'vite';
import tests from '../vitest.config.js';

// Like the tests, the page takes `descriptor-systems` from src. Relative addresses let its build be served from any folder.
export default defineConfig({ base: './', resolve: tests.resolve, build: { chunkSizeWarningLimit: 4000 } });
