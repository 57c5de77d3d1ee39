!> Balances S = [A B; C 0] by a diagonal similarity of powers of ten, so that each of its first n rows has nearly the 1-norm
!> of its column (Osborne 1960; Parlett and Reinsch 1969).
subroutine tb01id(job, n, m, p, maxred, a, lda, b, ldb, c, ldc, scale, info)
  use numeric_constants, only: dp, zero, one, eps, safe_minimum
  use lapack, only: xerbla
  use staircase_arguments, only: is_one_of
  implicit none
  character, intent(in) :: job !< 'A': B and C take part; 'B' or 'C': only that one; 'N': neither
  integer, intent(in) :: n, m, p !< the numbers of states, inputs and outputs
  real(dp), intent(inout) :: maxred !< above 1, or 0 or less for 10: bounds the gain from a zero row or column; then the gain
  integer, intent(in) :: lda, ldb, ldc !< the leading dimensions
  real(dp), intent(inout) :: a(lda, *), b(ldb, *), c(ldc, *) !< the system; then D⁻¹·A·D, D⁻¹·B and C·D
  real(dp), intent(out) :: scale(*) !< the diagonal of D
  integer, intent(out) :: info !< −i if argument i is illegal

  real(dp), parameter :: base = 10.0_dp, worthwhile = 0.95_dp, smallest = base*safe_minimum/eps, largest = one/smallest
  integer, parameter :: most_sweeps = 10000
  real(dp) :: given_norm, stand_in, factor
  integer :: inputs, outputs, sweep, i
  logical :: settled

  info = 0
  if (ldc < max(1, p)) info = -11
  if (ldb < 1 .or. (m > 0 .and. ldb < n)) info = -9
  if (lda < max(1, n)) info = -7
  if (maxred > zero .and. maxred < one) info = -5
  if (p < 0) info = -4
  if (m < 0) info = -3
  if (n < 0) info = -2
  if (.not. is_one_of(job, 'ABCN')) info = -1
  if (info /= 0) then
    call xerbla('TB01ID', -info)
    return
  end if
  if (n == 0) return
  inputs = merge(0, m, is_one_of(job, 'CN'))
  outputs = merge(0, p, is_one_of(job, 'BN'))
  scale(1:n) = one
  given_norm = system_norm()
  if (given_norm <= zero) return
  stand_in = max(given_norm/merge(maxred, base, maxred > zero), smallest/base)

  do sweep = 1, most_sweeps
    settled = .true.
    do i = 1, n
      factor = best_factor(sum(abs(a(1:i - 1, i))) + sum(abs(a(i + 1:n, i))) + sum(abs(c(1:outputs, i))), &
                           sum(abs(a(i, 1:i - 1))) + sum(abs(a(i, i + 1:n))) + sum(abs(b(i, 1:inputs))))
      if (abs(factor - one) <= zero) cycle
      if (factor < one .and. scale(i) < one .and. factor*scale(i) <= smallest) cycle
      if (factor > one .and. scale(i) > one .and. scale(i) >= largest/factor) cycle
      settled = .false.
      scale(i) = scale(i)*factor
      a(i, 1:n) = a(i, 1:n)*(one/factor)
      a(1:n, i) = a(1:n, i)*factor
      b(i, 1:m) = b(i, 1:m)*(one/factor)
      c(1:p, i) = c(1:p, i)*factor
    end do
    if (settled) exit
  end do
  maxred = given_norm/system_norm()

contains

  real(dp) function system_norm()
    integer :: j

    system_norm = zero
    do j = 1, n
      system_norm = max(system_norm, sum(abs(a(1:n, j))) + sum(abs(c(1:outputs, j))))
    end do
    do j = 1, inputs
      system_norm = max(system_norm, sum(abs(b(1:n, j))))
    end do
  end function system_norm

  !> The power of ten that brings the two norms together, or 1 if that gains too little.
  real(dp) function best_factor(column_norm, row_norm)
    real(dp), intent(in) :: column_norm, row_norm !< without the diagonal entry

    real(dp) :: column, row, total

    best_factor = one
    if (min(column_norm, row_norm) <= zero .and. max(column_norm, row_norm) <= stand_in) return
    column = merge(column_norm, stand_in, column_norm > zero)
    row = merge(row_norm, stand_in, row_norm > zero)
    total = column + row
    do while (column < row/base .and. max(best_factor, column) < largest .and. row > smallest)
      best_factor = best_factor*base
      column = column*base
      row = row/base
    end do
    do while (column/base >= row .and. min(best_factor, column) > smallest .and. row < largest)
      best_factor = best_factor/base
      column = column/base
      row = row*base
    end do
    if (.not. column + row < worthwhile*total) best_factor = one
  end function best_factor

end subroutine tb01id
