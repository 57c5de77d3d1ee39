#include "blas/sweep-backlog.h"

#include "blas/sweep-batches.h"

/* A pencil with fewer rows stays in the cache, and gains nothing from batches. */
enum { LEAST_ROWS = 64 };
/* Fewer columns take the left sweeps at once. */
enum { LEAST_STALE_COLUMNS = 100 };

static int batches_for(int m, int whole) { return whole ? m / (BATCH_SWEEPS - 1) + 1 : m >= LEAST_ROWS; }

int backlog_length_(int m, int whole) {
  const int batches = batches_for(m, whole), rotations = batches == 0 ? 0 : m * (4 + (whole ? m : 2 * BATCH_SWEEPS));
  return (sizeof(sweep_backlog) + batches * sizeof(pending_batch)) / sizeof(double) + 2 * rotations;
}

static void empty(sweep_backlog *backlog) {
  backlog->count = backlog->stale = 0, backlog->next = (double *)(backlog->batch + backlog->capacity);
}

void open_backlog_(int m, int whole, sweep_backlog *backlog) {
  backlog->capacity = batches_for(m, whole), backlog->end = (double *)backlog + backlog_length_(m, whole);
  empty(backlog);
}

void catch_up(const swept_pencil *p, sweep_backlog *backlog, int end) {
  if (backlog->stale == 0) return;
  const pending_batch *due = backlog->batch + backlog->count - 1;
  sweep_line_sets(due->count, due->left, 1, &(line_set){end - backlog->stale, p->a + backlog->stale * p->lda, p->lda, 1});
  backlog->stale = end < p->n ? end : 0;
}

void settle(const swept_pencil *p, sweep_backlog *backlog) {
  catch_up(p, backlog, p->n);
  for (const pending_batch *due = backlog->batch; due != backlog->batch + backlog->count; due++) {
    const int rows = due->top - p->top;
    const line_set columns[] = {p->z, {rows, p->a + p->top, p->lda, 0}, {rows, p->e + p->top, p->lde, 0}};
    sweep_line_sets(due->count, due->left, 1, &p->q);
    sweep_line_sets(due->count, due->right, 3, columns);
  }
  empty(backlog);
}

int join_batch(const swept_pencil *p, sweep_backlog *backlog, int top, int diagonal) {
  const int is_full = backlog->count > 0 && backlog->batch[backlog->count - 1].count + 2 > BATCH_SWEEPS;
  if ((is_full && backlog->count == backlog->capacity) || backlog->end - backlog->next < 8 * (p->m - top)) settle(p, backlog);
  if (is_full || backlog->count == 0) {
    catch_up(p, backlog, p->n);
    if (p->n - diagonal >= LEAST_STALE_COLUMNS) backlog->stale = diagonal;
    pending_batch *opened = backlog->batch + backlog->count++;
    opened->count = 0, opened->top = top;
  }
  return backlog->batch[backlog->count - 1].top;
}

static sweep kept(sweep_backlog *backlog, sweep given, int origin) {
  const int length = 2 * (given.high - given.low);
  const double *copy = __builtin_memcpy(backlog->next, given.cs, length * sizeof *copy);
  backlog->next += length;
  return (sweep){origin + given.low, origin + given.high, copy};
}

void add_to_backlog(sweep_backlog *backlog, sweep left, int row, sweep right, int column) {
  pending_batch *batch = backlog->batch + backlog->count - 1;
  batch->left[batch->count] = kept(backlog, left, row), batch->right[batch->count++] = kept(backlog, right, column);
}
