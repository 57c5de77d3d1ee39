!> Rank-revealing factorizations of a block, and the rules by which they decide.
module rank_revealing
  use numeric_constants, only: dp, zero, one, eps
  use column_pivoting, only: measured_qr, pivoted_qr, threshold_qr
  use lapack, only: dgesvd, dlaic1
  use rank_decisions, only: rank_tolerance, tolerance_between, numerical_rank
  use reflectors, only: factor_qr
  implicit none
  private
  public :: rank_rule, tolerance_rule, condition_rule, element_rule, uses_svd
  public :: rank_by_condition, rank_revealing_qr, rank_revealing_svd, range_basis

  integer, parameter :: by_pivots = 1, by_singular_values = 2, by_condition = 3, by_elements = 4

  type :: rank_rule
    integer :: method
    real(dp) :: lower, upper !< an absolute `rank_tolerance`; unused by condition
    logical :: provisional !< likewise
    real(dp) :: rcond, svlmax !< used by condition only
    logical :: any_basis !< the choice of pivots is free, where they are far above the tolerance
  end type rank_rule

contains

  !> The pivots of a QR factorization, or the singular values, are compared with the tolerance.
  pure function tolerance_rule(tolerance, fast) result(rule)
    type(rank_tolerance), intent(in) :: tolerance !< absolute
    logical, intent(in) :: fast !< QR with column pivoting, and not the SVD
    type(rank_rule) :: rule

    rule%method = merge(by_pivots, by_singular_values, fast)
    rule%lower = tolerance%lower
    rule%upper = tolerance%upper
    rule%provisional = tolerance%provisional
    rule%rcond = zero
    rule%svlmax = zero
    rule%any_basis = .false.
  end function tolerance_rule

  !> SLICOT's usual rule: the rank is the order of the largest leading triangle of R whose condition is below 1/rcond.
  pure function condition_rule(rcond, svlmax) result(rule)
    real(dp), intent(in) :: rcond !< the least reciprocal condition number
    real(dp), intent(in) :: svlmax !< the norm of the matrix that the block was cut from, or 0
    type(rank_rule) :: rule

    rule = tolerance_rule(tolerance_between(zero, zero), .true.)
    rule%method = by_condition
    rule%rcond = rcond
    rule%svlmax = svlmax
  end function condition_rule

  !> The rule of MB04UD and MB04VD: what remains to be factored is zero when none of its entries exceeds tol.
  pure function element_rule(tol) result(rule)
    real(dp), intent(in) :: tol !< absolute
    type(rank_rule) :: rule

    rule = tolerance_rule(tolerance_between(tol, tol), .true.)
    rule%method = by_elements
  end function element_rule

  pure function tolerance_of(rule) result(tolerance)
    type(rank_rule), intent(in) :: rule !< any rule but that by condition
    type(rank_tolerance) :: tolerance

    tolerance = tolerance_between(rule%lower, rule%upper)
    tolerance%provisional = rule%provisional
  end function tolerance_of

  pure logical function uses_svd(rule)
    type(rank_rule), intent(in) :: rule !< any rule

    uses_svd = rule%method == by_singular_values
  end function uses_svd

  !> The rank of a triangular factor by incremental condition estimation (Bischof 1990).
  subroutine rank_by_condition(k, r, ldr, rcond, svlmax, rank, estimates)
    integer, intent(in) :: k, ldr !< the order of r, and its leading dimension
    real(dp), intent(in) :: r(ldr, *) !< upper triangular
    real(dp), intent(in) :: rcond, svlmax !< as for `condition_rule`
    integer, intent(out) :: rank !< the order of the largest leading triangle that passes
    real(dp), intent(out) :: estimates(3) !< its largest and least singular values, and the least of the next triangle

    real(dp) :: least(k), towards_least(k), towards_largest(k), largest, s1, c1, s2, c2, bound
    integer :: j, tried

    estimates = zero
    tried = 0
    bound = zero
    do j = 1, k
      if (j == 1) then
        largest = abs(r(1, 1))
        least(1) = largest
        c1 = one
        c2 = one
      else
        call dlaic1(2, j - 1, towards_least, least(j - 1), r(1, j), r(j, j), least(j), s1, c1)
        call dlaic1(1, j - 1, towards_largest, estimates(1), r(1, j), r(j, j), largest, s2, c2)
        towards_least(1:j - 1) = s1*towards_least(1:j - 1)
        towards_largest(1:j - 1) = s2*towards_largest(1:j - 1)
      end if
      towards_least(j) = c1
      towards_largest(j) = c2
      tried = j
      estimates(3) = least(j)
      ! A value at the bound passes, unless it is zero.
      bound = rcond*max(svlmax, largest)*(one - eps)
      if (least(j) <= bound) exit
      estimates(1) = largest
      estimates(2) = least(j)
    end do
    ! The bound rises from step to step, but those before the last have been passed.
    rank = 0
    if (tried > 0) rank = tried - 1 + numerical_rank(1, least(tried:tried), tolerance_between(bound, bound))
  end subroutine rank_by_condition

  !> x(:, order) = H·R, where the rows of R below `rank` are negligible.
  subroutine rank_revealing_qr(rule, m, n, x, ldx, order, tau, rank)
    type(rank_rule), intent(in) :: rule !< how to decide
    integer, intent(in) :: m, n, ldx !< the size of x, and its leading dimension
    real(dp), intent(inout) :: x(ldx, *) !< the matrix, then R and the reflectors
    integer, intent(out) :: order(n) !< the order of the columns
    real(dp), intent(out) :: tau(*) !< the reflectors' factors
    integer, intent(out) :: rank !< the numerical rank

    integer, parameter :: few = 12
    real(dp), parameter :: far = 1024
    real(dp) :: pivots(min(m, n)), estimates(3)
    integer :: k

    if (min(m, n) <= few .or. rule%method == by_elements) then
      call measured_qr(m, n, x, ldx, rule%method == by_elements, rule%lower, order, tau, pivots)
    else
      order = 0
      if (rule%any_basis) then
        call threshold_qr(m, n, x, ldx, far*max(rule%upper, rule%rcond*rule%svlmax), order, tau)
      else
        call pivoted_qr(m, n, x, ldx, order, tau)
      end if
      do k = 1, min(m, n)
        pivots(k) = abs(x(k, k))
      end do
    end if
    if (rule%method == by_condition) then
      call rank_by_condition(min(m, n), x, ldx, rule%rcond, rule%svlmax, rank, estimates)
      return
    end if
    ! Largest entries need not fall from step to step. The first one that is small ends the factorization.
    do k = 2, min(m, n)
      pivots(k) = min(pivots(k), pivots(k - 1))
    end do
    rank = numerical_rank(min(m, n), pivots, tolerance_of(rule))
  end subroutine rank_revealing_qr

  !> x = U·diag(values)·Vᵀ.
  subroutine rank_revealing_svd(rule, complete, m, n, x, u, values, vt, rank)
    type(rank_rule), intent(in) :: rule !< how to decide
    logical, intent(in) :: complete !< square U and V are wanted; otherwise only min(m, n) columns of U
    integer, intent(in) :: m, n !< the size of x, both positive
    real(dp), intent(inout) :: x(m, n) !< the matrix; destroyed
    real(dp), intent(out) :: u(m, *), values(*), vt(*) !< the factors
    integer, intent(out) :: rank !< the numerical rank

    real(dp), allocatable :: work(:)
    integer :: info

    allocate (work(min(m, n)**2 + 70*(m + n)))
    call dgesvd(merge('A', 'S', complete), merge('A', 'N', complete), m, n, x, m, values, u, m, vt, n, work, size(work), info)
    rank = numerical_rank(min(m, n), values, tolerance_of(rule))
  end subroutine rank_revealing_svd

  !> Columns that span the numerical range of a block. Without the SVD they are columns of the block itself.
  subroutine range_basis(rule, m, n, x, ldx, basis, order, rank, tau)
    type(rank_rule), intent(in) :: rule !< how to decide
    integer, intent(in) :: m, n, ldx !< the size of x, both positive, and its leading dimension
    real(dp), intent(in) :: x(ldx, *) !< the block
    real(dp), intent(out) :: basis(m, n) !< in its first `rank` columns
    integer, intent(out) :: order(n) !< which column of the block each one is, or 0
    integer, intent(out) :: rank !< the numerical rank
    real(dp), intent(inout), optional :: tau(*) !< asks for the basis as reflectors, and takes their `rank` factors

    real(dp), allocatable :: copy(:, :)
    real(dp) :: values(min(m, n)), unused(1)
    integer :: j

    if (uses_svd(rule)) then
      allocate (copy(m, n))
      copy(:, :) = x(1:m, 1:n)
      call rank_revealing_svd(rule, .false., m, n, copy, basis, values, unused, rank)
      if (present(tau)) call factor_qr(m, rank, basis, m, tau)
      order = 0
      return
    end if
    basis = x(1:m, 1:n)
    call rank_revealing_qr(rule, m, n, basis, m, order, values, rank)
    if (present(tau)) then
      tau(1:rank) = values(1:rank)
      return
    end if
    do j = 1, rank
      basis(:, j) = x(1:m, order(j))
    end do
  end subroutine range_basis

end module rank_revealing
