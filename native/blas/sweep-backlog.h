/*
 * The sweeps of a reduction that no later step waits for: those on Q, on Z, on the rows of the pencil that it has passed,
 * and those from the left on the columns of A that it has not reached.
 */
#pragma once
#include "blas/rotation-sweeps.h"

/* An m×n pencil whose rows above `top` are not needed. Q and Z have no rows if they are not wanted. */
typedef struct {
  int m, n, top;
  double *a, *e;
  int lda, lde;
  line_set q, z;
} swept_pencil;

enum { BATCH_SWEEPS = 24 };

/* The left sweeps are due to Q, and the right ones to Z and to the rows above `top`. */
typedef struct {
  int count, top;
  sweep left[BATCH_SWEEPS], right[BATCH_SWEEPS];
} pending_batch;

/*
 * There is room for `capacity` batches, which may be 0, and behind them for their rotations, from `next` to `end`.
 * If `stale` is not 0, the left sweeps of the last batch are due to the columns of A from there on.
 */
typedef struct {
  _Alignas(double) int capacity;
  int count, stale;
  double *next, *end;
  pending_batch batch[];
} sweep_backlog;

/* In doubles, for a pencil of m rows. A `whole` backlog holds all sweeps, if each ends lower than the last. */
int backlog_length_(int m, int whole);
void open_backlog_(int m, int whole, sweep_backlog *backlog);

/* Brings the pencil, Q and Z up to date, and empties the backlog. */
void settle(const swept_pencil *p, sweep_backlog *backlog);

/* Brings the columns of A before `end` up to date, from the last batch's top down. */
void catch_up(const swept_pencil *p, sweep_backlog *backlog, int end);

/* Makes room for two more sweeps on each side, which end at e(top, diagonal). Gives the first row that takes them at once. */
int join_batch(const swept_pencil *p, sweep_backlog *backlog, int top, int diagonal);

/* Keeps copies of two sweeps, whose lines count from `row` and from `column`. */
void add_to_backlog(sweep_backlog *backlog, sweep left, int row, sweep right, int column);
