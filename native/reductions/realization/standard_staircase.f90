!> The controllability staircase form Zᵀ·[B | A·Z] of a standard system, by Householder reflectors (Van Dooren 1981).
module standard_staircase
  use numeric_constants, only: dp, zero
  use rank_revealing, only: rank_rule, range_basis
  use reflectors, only: reflect_rows, reflect_columns, reflect_both_sides, panel_length, open_panel, finish_panel
  implicit none
  private
  public :: reduce_to_standard_staircase

contains

  subroutine reduce_to_standard_staircase(n, m, p, a, lda, b, ldb, c, ldc, b_rule, a_rule, reached, stairs, sizes, v, tau)
    integer, intent(in) :: n, m, p, lda, ldb, ldc !< the numbers of states, inputs and outputs, and the leading dimensions
    real(dp), intent(inout) :: a(lda, *), b(ldb, *), c(ldc, *) !< the system
    type(rank_rule), intent(in) :: b_rule, a_rule !< how to decide on B, and on the blocks of A
    integer, intent(out) :: reached, stairs, sizes(*) !< the order of the controllable part, the stairs, and their rows
    real(dp), intent(out) :: v(n, n), tau(n) !< Z is the product of the first `reached` of these reflectors, as in DGEQRF

    real(dp), allocatable :: panel(:)
    integer :: rank

    reached = 0
    stairs = 0
    tau = zero
    if (n == 0 .or. m == 0) return
    allocate (panel(panel_length(n, m)))
    call open_panel(n, m, panel)
    call compress(m, b, ldb, b_rule)
    do while (rank > 0)
      stairs = stairs + 1
      sizes(stairs) = rank
      call reflect_both_sides(n - reached, rank, v(reached + 1, reached + 1), n, tau(reached + 1), a(reached + 1, reached + 1), &
                              lda, reached, panel)
      reached = reached + rank
      if (reached == n) exit
      call compress(sizes(stairs), a(1, reached - rank + 1), lda, a_rule)
    end do
    call finish_panel(panel)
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
      call range_basis(rule, rows, width, x(top, 1), ldx, basis, order, rank, tau(top))
      call reflect_rows(rows, width, rank, basis, rows, tau(top), x(top, 1), ldx)
      x(top + rank:n, 1:width) = zero
      do k = 1, rank
        if (order(k) > 0) x(top + k:top + rank - 1, order(k)) = zero
        v(top + k:n, reached + k) = basis(k + 1:rows, k)
      end do
    end subroutine compress

  end subroutine reduce_to_standard_staircase

end module standard_staircase
