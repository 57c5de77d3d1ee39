/*
 * The sweeps of a staircase that no later stair waits for: those on Q, on Z, and on the rows of the pencil that it has
 * passed. Fortran's side is in native/reductions/staircase/pencil_rotations.f90.
 */
#pragma once
#include "blas/rotation-sweeps.h"

/* As in pencil_frames.f90. */
typedef struct {
  int m, n, q_rows, z_rows, top, standard;
} pencil_frame;

enum { BATCH_SWEEPS = 24 };

/* The left sweeps are due to Q, and the right ones to Z and to the rows above `top`. */
typedef struct {
  int count, top;
  sweep left[BATCH_SWEEPS], right[BATCH_SWEEPS];
} pending_batch;

/* There is room for `capacity` batches, and behind them for their rotations, from `next` to `end`. */
typedef struct {
  int capacity, count;
  double *next, *end;
  pending_batch batch[];
} sweep_backlog;

/* Makes room for two more sweeps on each side, which end in row `top`. Gives the first row that must take them at once. */
int join_batch(const pencil_frame *f, double *a, double *e, double *q, double *z, sweep_backlog *backlog, int top);

/* Keeps copies of two sweeps, whose lines count from `row` and from `column`. */
void add_to_backlog(sweep_backlog *backlog, sweep left, int row, sweep right, int column);
