/* OpenBLAS's configuration for WebAssembly, which it has no target for: 32 bits, one thread, 4×4 tiles. */
#pragma once

#define C_CLANG 1
#define __32BIT__ 1
#define BUNDERSCORE _
#define NEEDBUNDERSCORE 1
#define MAX_CPU_NUMBER 1
#define MB ((void)0)
#define DTB_DEFAULT_ENTRIES 128

#define GEMM_DEFAULT_OFFSET_A 0
#define GEMM_DEFAULT_OFFSET_B 0
#define GEMM_DEFAULT_ALIGN 0x3fUL

#define DGEMM_DEFAULT_UNROLL_M 4
#define DGEMM_DEFAULT_UNROLL_N 4
/* A packed P×Q block of A stays in the second-level cache, and a Q×4 panel of B in the first. */
#define DGEMM_DEFAULT_P 128
#define DGEMM_DEFAULT_Q 256
#define DGEMM_DEFAULT_R 1024
