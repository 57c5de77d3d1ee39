/* The check of a call's outputs, which takes JavaScript several times as long. */
#include <math.h>

#include "blas/vector.h"

/* Squares cannot cancel, so their sum is NaN only if an entry is. */
int holds_nan(int n, const double *x) { return isnan(inner_product(n, x, x)); }
