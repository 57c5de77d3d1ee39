/* What the core imports from JavaScript (src/wasm/core.ts). The first three throw, and the instance is then dropped. */
#pragma once

#define HOST(name) __attribute__((import_module("host"), import_name(#name)))

HOST(illegalArgument) _Noreturn void host_illegal_argument(const char *routine, int length, int position);
HOST(outOfMemory) _Noreturn void host_out_of_memory(double bytes);
HOST(fatalError) _Noreturn void host_fatal_error(const char *message, int length);
HOST(rankDecision) void host_rank_decision(double kept, double dropped, double tolerance);
