!> The controllability staircase form Zᵀ·[B | A·Z] of a standard system, by Householder reflectors (Van Dooren 1981).
!>
!> The reflectors of several stairs are gathered as I − V·T·Vᵀ and applied together, as in LAPACK's Hessenberg reduction
!> (Quintana-Ortí and van de Geijn 2006). Only the columns that the next stair needs are brought up to date before that.
module standard_staircase
  use numeric_constants, only: dp, zero, one
  use lapack, only: dgemm, dgemv, dtrmm, dtrmv
  use rank_revealing, only: rank_rule, range_basis
  use reflectors, only: factor_qr, reflect_rows, reflect_columns
  implicit none
  private
  public :: reduce_to_standard_staircase

  !> A panel ends with the stair that takes it to this many reflectors.
  integer, parameter :: panel_width = 24

contains

  subroutine reduce_to_standard_staircase(n, m, p, a, lda, b, ldb, c, ldc, b_rule, a_rule, reached, stairs, sizes, v, tau)
    integer, intent(in) :: n, m, p, lda, ldb, ldc !< the numbers of states, inputs and outputs, and the leading dimensions
    real(dp), intent(inout) :: a(lda, *), b(ldb, *), c(ldc, *) !< the system
    type(rank_rule), intent(in) :: b_rule, a_rule !< how to decide on B, and on the blocks of A
    integer, intent(out) :: reached, stairs, sizes(*) !< the order of the controllable part, the stairs, and their rows
    real(dp), intent(out) :: v(n, n), tau(n) !< Z is the product of the first `reached` of these reflectors, as in DGEQRF

    ! The reflectors from `done` + 1 to `reached` have not been applied to A; y = A·V·T on the rows from done + 1 on.
    real(dp), allocatable :: y(:, :), t(:, :), w(:, :)
    integer :: room, done, current, rank

    reached = 0
    stairs = 0
    tau = zero
    if (n == 0 .or. m == 0) return
    room = min(n, panel_width + m)
    allocate (y(n, room), t(room, room), w(room, n))
    done = 0
    current = 0
    call compress(m, b, ldb, b_rule)
    do while (rank > 0)
      stairs = stairs + 1
      sizes(stairs) = rank
      call extend_panel()
      reached = reached + rank
      if (reached == n) exit
      if (reached - done >= panel_width) then
        call finish_panel()
      else
        call update_columns(reached)
      end if
      current = reached
      call compress(sizes(stairs), a(1, reached - rank + 1), lda, a_rule)
    end do
    call finish_panel()
    call reflect_columns(p, n, reached, v, n, tau, c, ldc)

  contains

    !> Compresses the rows of x below `reached` to `rank` rows, and stores the reflectors.
    subroutine compress(width, x, ldx, rule)
      integer, intent(in) :: width !< the columns of x
      integer, intent(in) :: ldx !< its leading dimension
      real(dp), intent(inout) :: x(ldx, *) !< B, or the columns of A that the last stair has reached
      type(rank_rule), intent(in) :: rule !< how to decide

      real(dp), allocatable :: basis(:, :)
      integer :: order(width), rows, top, k

      rows = n - reached
      top = reached + 1
      allocate (basis(rows, width))
      call range_basis(rule, rows, width, x(top, 1), ldx, basis, order, rank)
      call factor_qr(rows, rank, basis, rows, tau(top))
      call reflect_rows(rows, width, rank, basis, rows, tau(top), x(top, 1), ldx)
      x(top + rank:n, 1:width) = zero
      do k = 1, rank
        if (order(k) > 0) x(top + k:top + rank - 1, order(k)) = zero
        v(1:reached + k - 1, reached + k) = zero
        v(reached + k, reached + k) = one
        v(top + k:n, reached + k) = basis(k + 1:rows, k)
      end do
    end subroutine compress

    !> Adds the last stair's reflectors to T and y.
    subroutine extend_panel()
      integer :: k, top, rows

      top = reached + 1
      rows = n - done
      call dgemm('N', 'N', rows, rank, n - reached, one, a(done + 1, top), lda, v(top, top), n, zero, y(done + 1, top - done), n)
      do k = top - done, reached + rank - done
        call dgemv('T', n - reached, k - 1, one, v(top, done + 1), n, v(top, done + k), 1, zero, t(1, k), 1)
        call dgemv('N', rows, k - 1, -one, y(done + 1, 1), n, t(1, k), 1, one, y(done + 1, k), 1)
        y(done + 1:n, k) = tau(done + k)*y(done + 1:n, k)
        call dtrmv('U', 'N', 'N', k - 1, t, room, t(1, k), 1)
        t(1:k - 1, k) = -tau(done + k)*t(1:k - 1, k)
        t(k, k) = tau(done + k)
      end do
    end subroutine extend_panel

    !> Applies the panel from both sides to the columns from `current` + 1 to `last`, on the rows from done + 1 on.
    subroutine update_columns(last)
      integer, intent(in) :: last !< the last column

      integer :: k, rows, first, width

      k = reached - done
      rows = n - done
      first = current + 1
      width = last - current
      if (width == 0) return
      call dgemm('N', 'T', rows, width, k, -one, y(done + 1, 1), n, v(first, done + 1), n, one, a(done + 1, first), lda)
      call dgemm('T', 'N', k, width, rows, one, v(done + 1, done + 1), n, a(done + 1, first), lda, zero, w, room)
      call dtrmm('L', 'U', 'T', 'N', k, width, one, t, room, w, room)
      call dgemm('N', 'N', rows, width, k, -one, v(done + 1, done + 1), n, w, room, one, a(done + 1, first), lda)
    end subroutine update_columns

    subroutine finish_panel()
      integer :: k, rows

      k = reached - done
      rows = n - done
      if (k == 0) return
      call update_columns(n)
      if (done > 0) then
        call dgemm('N', 'N', done, k, rows, one, a(1, done + 1), lda, v(done + 1, done + 1), n, zero, y, n)
        call dtrmm('R', 'U', 'N', 'N', done, k, one, t, room, y, n)
        call dgemm('N', 'T', done, rows, k, -one, y, n, v(done + 1, done + 1), n, one, a(1, done + 1), lda)
      end if
      done = reached
    end subroutine finish_panel

  end subroutine reduce_to_standard_staircase

end module standard_staircase
