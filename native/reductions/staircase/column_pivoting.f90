!> QR factorizations with column pivoting.
module column_pivoting
  use numeric_constants, only: dp, zero
  use lapack, only: dgeqp3, dlapmt, dlarfg, dnrm2, dswap, idamax
  use reflectors, only: reflect_rows
  implicit none
  private
  public :: pivoted_qr, measured_qr, threshold_qr

  ! native/blas/largest-entry.c
  interface
    real(dp) function largest_modulus(n, x)
      import :: dp
      integer, value :: n
      real(dp), intent(in) :: x(n)
    end function largest_modulus
  end interface

contains

  !> x(:, order) = H·R, as DGEQP3 leaves it.
  subroutine pivoted_qr(m, n, x, ldx, order, tau)
    integer, intent(in) :: m, n, ldx !< the size of x, and its leading dimension
    real(dp), intent(inout) :: x(ldx, *) !< the matrix, then R and the reflectors
    integer, intent(inout) :: order(n) !< nonzero for the columns that must come first; then the order of the columns
    real(dp), intent(out) :: tau(*) !< the reflectors' factors

    real(dp), allocatable :: work(:)
    integer :: info

    allocate (work(2*n + 32*(n + 1)))
    call dgeqp3(m, n, x, ldx, order, tau, work, size(work), info)
  end subroutine pivoted_qr

  !> A pivoted QR factorization that measures the columns afresh at each step, which is the faster way for a few.
  subroutine measured_qr(m, n, x, ldx, largest_entry, floor, order, tau, pivots)
    integer, intent(in) :: m, n, ldx !< the size of x, and its leading dimension
    real(dp), intent(inout) :: x(ldx, *) !< the matrix, then R and the reflectors
    logical, intent(in) :: largest_entry !< measure a column by its largest entry, and not by its length
    real(dp), intent(in) :: floor !< the factorization stops when no column measures more than this
    integer, intent(out) :: order(n) !< the order of the columns
    real(dp), intent(out) :: tau(*), pivots(*) !< the reflectors' factors, and the measure of each pivot column

    integer :: j, k, best
    real(dp) :: measure

    do j = 1, n
      order(j) = j
    end do
    do k = 1, min(m, n)
      best = k
      pivots(k) = zero
      do j = k, n
        if (largest_entry) then
          measure = largest_modulus(m - k + 1, x(k, j))
        else
          measure = dnrm2(m - k + 1, x(k, j), 1)
        end if
        if (measure > pivots(k)) best = j
        pivots(k) = max(pivots(k), measure)
      end do
      if (pivots(k) <= floor) then
        pivots(k + 1:min(m, n)) = zero
        tau(k:min(m, n)) = zero
        return
      end if
      if (best /= k) then
        call dswap(m, x(1, k), 1, x(1, best), 1)
        j = order(k)
        order(k) = order(best)
        order(best) = j
      end if
      call dlarfg(m - k + 1, x(k, k), x(min(k + 1, m), k), 1, tau(k))
      if (k < n) call reflect_rows(m - k + 1, n - k, 1, x(k, k), ldx, tau(k), x(k, k + 1), ldx)
    end do
  end subroutine measured_qr

  !> Each pivot is at least half of the longest column that is left, so that a panel of long columns can be factored
  !> before the others are updated (Bischof 1991). Pivots near `floor`, and the last ones, are the longest columns.
  subroutine threshold_qr(m, n, x, ldx, floor, order, tau)
    integer, intent(in) :: m, n, ldx !< the size of x, and its leading dimension
    real(dp), intent(inout) :: x(ldx, *) !< the matrix, then R and the reflectors
    real(dp), intent(in) :: floor !< no pivot up to this one is chosen from a panel
    integer, intent(out) :: order(n) !< the order of the columns
    real(dp), intent(out) :: tau(*) !< the reflectors' factors

    integer, parameter :: panel = 16, least_size = 64, most_short_panels = 4
    real(dp) :: lengths(n), pivots(panel), bound
    integer :: local(n), done, short_panels, accepted, j

    do j = 1, n
      order(j) = j
    end do
    done = 0
    short_panels = 0
    do while (min(m, n) - done > least_size .and. short_panels < most_short_panels)
      do j = done + 1, n
        lengths(j) = dnrm2(m - done, x(done + 1, j), 1)
      end do
      do j = done + 1, done + panel
        call exchange(j, j - 1 + idamax(n - j + 1, lengths(j), 1))
      end do
      bound = max(floor, lengths(done + panel + idamax(n - done - panel, lengths(done + panel + 1), 1))/2)
      call measured_qr(m - done, panel, x(done + 1, done + 1), ldx, .false., bound, local, tau(done + 1), pivots)
      call follow_pivoting(panel)
      accepted = count(pivots > bound)
      call reflect_rows(m - done, n - done - panel, accepted, x(done + 1, done + 1), ldx, tau(done + 1), &
                        x(done + 1, done + panel + 1), ldx)
      if (accepted < panel/2) short_panels = short_panels + 1
      done = done + accepted
    end do
    local = 0
    call pivoted_qr(m - done, n - done, x(done + 1, done + 1), ldx, local, tau(done + 1))
    call follow_pivoting(n - done)
  contains
    subroutine exchange(one, other)
      integer, intent(in) :: one, other !< two columns

      integer :: saved

      if (one == other) return
      call dswap(m, x(1, one), 1, x(1, other), 1)
      lengths(other) = lengths(one)
      saved = order(one)
      order(one) = order(other)
      order(other) = saved
    end subroutine exchange

    !> Permutes the finished rows, and `order`, as a factorization has permuted the rows below.
    subroutine follow_pivoting(columns)
      integer, intent(in) :: columns !< the width of that factorization

      integer :: before(columns), k

      if (done > 0) call dlapmt(.true., done, columns, x(1, done + 1), ldx, local)
      before = order(done + 1:done + columns)
      do k = 1, columns
        order(done + k) = before(local(k))
      end do
    end subroutine follow_pivoting
  end subroutine threshold_qr

end module column_pivoting
