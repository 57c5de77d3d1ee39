/* Many sweeps over the same lines, applied together. */
#pragma once
#include "blas/rotation-sweeps.h"

/* The first rows of a matrix. */
typedef struct {
  int rows;
  double *data;
  int ld;
} row_band;

/* Applies the sweeps to the columns of each band. */
void sweep_bands(int count, const sweep *sweeps, int bands, const row_band *band);
