/*
 * Calls routines of the native libslicot, LAPACK and OpenBLAS for the tests and the benchmarks (see driver.ts).
 * Each call runs in a child process, so a routine that crashes or hangs fails alone.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { MAX_ARGUMENTS = 56, SECONDS_PER_CALL = 300 };
enum { FINISHED, ILLEGAL_ARGUMENT, CRASHED, NOT_FOUND };

typedef struct {
  char symbol[32];
  int32_t frame_bytes, arguments, characters, repeats;
  /* Where each argument starts in the frame, and then the lengths of the character arguments. */
  int32_t slots[MAX_ARGUMENTS];
  /* For a workspace: the bytes that the routine gets, and how many of them go back into the frame. */
  int32_t workspace_bytes[MAX_ARGUMENTS], returned_bytes[MAX_ARGUMENTS];
} request;

typedef struct {
  int32_t status, position;
  double value, best_ms;
  _Alignas(64) char frame[];
} response;

static response *answer;

void xerbla_(const char *routine, const int *position, size_t length) {
  (void)routine, (void)length;
  answer->status = ILLEGAL_ARGUMENT;
  answer->position = *position;
  _exit(0);
}

static double now_ms(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1e3 + time.tv_nsec / 1e6;
}

/* The caller removes the arguments in the C calling convention, so surplus ones do no harm. */
#define EIGHT(a, k) a[k], a[k + 1], a[k + 2], a[k + 3], a[k + 4], a[k + 5], a[k + 6], a[k + 7]
#define ALL(a) EIGHT(a, 0), EIGHT(a, 8), EIGHT(a, 16), EIGHT(a, 24), EIGHT(a, 32), EIGHT(a, 40), EIGHT(a, 48)

static void serve(const request *job, const char *frame) {
  double (*routine)() = (double (*)())dlsym(RTLD_DEFAULT, job->symbol);
  if (!routine) {
    answer->status = NOT_FOUND;
    return;
  }
  char *own = aligned_alloc(64, job->frame_bytes / 64 * 64 + 64);
  uintptr_t values[MAX_ARGUMENTS] = {0};
  for (int k = 0; k < job->arguments; k++)
    values[k] = (uintptr_t)(job->workspace_bytes[k] ? (char *)calloc(job->workspace_bytes[k], 1) : own + job->slots[k]);
  for (int k = job->arguments; k < job->arguments + job->characters; k++) values[k] = job->slots[k];

  for (int repeat = 0; repeat < job->repeats; repeat++) {
    memcpy(own, frame, job->frame_bytes);
    const double start = now_ms();
    answer->value = routine(ALL(values));
    const double elapsed = now_ms() - start;
    if (repeat == 0 || elapsed < answer->best_ms) answer->best_ms = elapsed;
  }
  for (int k = 0; k < job->arguments; k++) memcpy(own + job->slots[k], (char *)values[k], job->returned_bytes[k]);
  memcpy(answer->frame, own, job->frame_bytes);
  answer->status = FINISHED;
}

int main(int count, char **paths) {
  if (count != 3) return 2;
  FILE *input = fopen(paths[1], "rb"), *output = fopen(paths[2], "wb");
  if (!input || !output) return 1;
  for (request job; fread(&job, sizeof job, 1, input) == 1;) {
    char *frame = malloc(job.frame_bytes);
    if (fread(frame, job.frame_bytes, 1, input) != 1) return 1;
    const size_t bytes = sizeof(response) + job.frame_bytes;
    answer = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    answer->status = CRASHED;
    const pid_t child = fork();
    if (child == 0) {
      alarm(SECONDS_PER_CALL);
      serve(&job, frame);
      _exit(0);
    }
    waitpid(child, NULL, 0);
    fwrite(answer, bytes, 1, output);
    fflush(output);
    munmap(answer, bytes);
    free(frame);
  }
  return 0;
}
