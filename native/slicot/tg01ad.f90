!> Balances the pencil [A − λE, B; C, 0] by diagonal matrices Dl and Dr of powers of ten. Their exponents nearly
!> minimize the sum of the squared logarithms of the entries (Ward 1981), where each row of B and each column of C
!> counts by its largest entry.
subroutine tg01ad(job, l, n, m, p, thresh, a, lda, e, lde, b, ldb, c, ldc, lscale, rscale, dwork, info)
  use numeric_constants, only: dp, zero, one, half
  use entry_balancing, only: fit_as_ward
  use entry_runs, only: entry_list, add_entry
  use lapack, only: xerbla
  use staircase_arguments, only: is_one_of
  implicit none
  character, intent(in) :: job !< 'A': B and C take part; 'B' or 'C': only that one; 'N': neither
  integer, intent(in) :: l, n, m, p !< the numbers of equations, states, inputs and outputs
  real(dp), intent(in) :: thresh !< entries up to this modulus are ignored
  integer, intent(in) :: lda, lde, ldb, ldc !< the leading dimensions
  real(dp), intent(inout) :: a(lda, *), e(lde, *), b(ldb, *), c(ldc, *) !< the system; then Dl·A·Dr, Dl·E·Dr, Dl·B and C·Dr
  real(dp), intent(out) :: lscale(*), rscale(*) !< the diagonals of Dl and Dr
  real(dp), intent(out) :: dwork(*) !< not used
  integer, intent(out) :: info !< −i if argument i is illegal

  real(dp), allocatable :: logs(:), x(:)
  integer, allocatable :: runs(:, :)
  type(entry_list) :: listed
  integer :: entries, i, j

  info = 0
  if (ldc < max(1, p)) info = -14
  if (ldb < 1 .or. (m > 0 .and. ldb < l)) info = -12
  if (lde < max(1, l)) info = -10
  if (lda < max(1, l)) info = -8
  if (thresh < zero) info = -6
  if (p < 0) info = -5
  if (m < 0) info = -4
  if (n < 0) info = -3
  if (l < 0) info = -2
  if (.not. is_one_of(job, 'ABCN')) info = -1
  if (info /= 0) then
    call xerbla('TG01AD', -info)
    return
  end if
  lscale(1:l) = one
  rscale(1:n) = one
  if (l == 0 .or. n == 0) return
  dwork(1) = zero

  entries = count(abs(a(1:l, 1:n)) > thresh) + count(abs(e(1:l, 1:n)) > thresh) + l + n
  allocate (logs(entries), runs(4, entries), x(0:l + n + 1))
  listed%last = l + n + 1
  listed%entries = 0
  listed%runs = 0
  do j = 1, n
    do i = 1, l
      call list(abs(a(i, j)), i, l + j)
      call list(abs(e(i, j)), i, l + j)
    end do
  end do
  if (m > 0 .and. is_one_of(job, 'AB')) then
    do i = 1, l
      call list(maxval(abs(b(i, 1:m))), i, 0)
    end do
  end if
  if (p > 0 .and. is_one_of(job, 'AC')) then
    do j = 1, n
      call list(maxval(abs(c(1:p, j))), 0, l + j)
    end do
  end if
  listed%untimed = listed%runs
  call fit_as_ward(listed, runs, logs, l, n, x)

  do i = 1, l
    lscale(i) = power_of_ten(x(i))
    b(i, 1:m) = b(i, 1:m)*lscale(i)
  end do
  do j = 1, n
    rscale(j) = power_of_ten(x(l + j))
    a(1:l, j) = (a(1:l, j)*lscale(1:l))*rscale(j)
    e(1:l, j) = (e(1:l, j)*lscale(1:l))*rscale(j)
    c(1:p, j) = c(1:p, j)*rscale(j)
  end do

contains

  subroutine list(modulus, its_row, its_column)
    real(dp), intent(in) :: modulus !< of an entry
    integer, intent(in) :: its_row, its_column !< the unknowns that scale it, or 0

    if (modulus > thresh) call add_entry(listed, runs, logs, its_row, its_column, log(modulus)/log(10.0_dp), .false.)
  end subroutine list

  real(dp) function power_of_ten(exponent)
    real(dp), intent(in) :: exponent !< is rounded

    integer :: k

    power_of_ten = one
    do k = 1, int(min(abs(exponent) + half, 307.0_dp))
      power_of_ten = 10*power_of_ten
    end do
    if (exponent < zero) power_of_ten = one/power_of_ten
  end function power_of_ten

end subroutine tg01ad
