!> The exponents of two that prescale a model: L·A·R, time·L·E·R, L·B·In, Out·C·R and Out·D·In.
!> They are all zero for a model that is well scaled as it is.
subroutine scaling_exponents(standard, scale_time, scale_signals, l, n, m, p, a, lda, e, lde, b, ldb, c, ldc, d, ldd, &
                             a_floor, e_floor, x)
  use numeric_constants, only: dp, zero
  use state_scaling, only: balance_states
  use unit_scaling, only: normalize_units, nearest_exponent, block_norm, slack
  implicit none
  logical, intent(in) :: standard !< E is the identity, is not referenced, and stays the identity
  logical, intent(in) :: scale_time, scale_signals !< whether time, and inputs and outputs, may change their units
  integer, intent(in) :: l, n, m, p !< the numbers of equations, states, inputs and outputs
  integer, intent(in) :: lda, lde, ldb, ldc, ldd !< leading dimensions
  real(dp), intent(in) :: a(lda, *), e(lde, *), b(ldb, *), c(ldc, *), d(ldd, *) !< the model
  real(dp), intent(in) :: a_floor, e_floor !< absolute tolerances: entries up to them are ignored, and the pencil keeps its size
  integer, intent(out) :: x(l + p + n + m + 1) !< for L, Out, R, In and time

  real(dp), allocatable :: s(:, :), t(:, :)
  integer :: rows, cols, j
  logical :: balanced

  rows = l + p
  cols = n + m
  allocate (s(rows, cols), t(l, n))
  do j = 1, n
    s(1:l, j) = above(a(1:l, j), a_floor)
    s(l + 1:, j) = above(c(1:p, j), a_floor)
    if (standard) then
      t(:, j) = zero
      t(j, j) = 1
    else
      t(:, j) = above(e(1:l, j), e_floor)
    end if
  end do
  do j = 1, m
    s(1:l, n + j) = above(b(1:l, j), a_floor)
    s(l + 1:, n + j) = above(d(1:p, j), a_floor)
  end do

  x = 0
  call normalize_units(standard, l, n, rows, cols, s, t, x)
  call balance_states(standard, l, n, rows, cols, s, t, x, balanced)
  if (.not. scale_time) then
    x(1:l) = x(1:l) + x(size(x))
    x(size(x)) = 0
  end if
  if (max(a_floor, e_floor) > zero .and. min(l, n) > 0 .and. .not. standard) then
    x(1:l) = x(1:l) - floor(real(sum(x(1:l)), dp)/l + real(sum(x(rows + 1:rows + n)), dp)/n + 0.5_dp)
  end if
  if (.not. scale_signals) call share_gain()
  if (.not. balanced .and. all(abs(x) <= slack)) x = 0

contains

  elemental function above(value, floor) result(modulus)
    real(dp), intent(in) :: value, floor !< an entry, and the modulus up to which it is ignored
    real(dp) :: modulus

    modulus = merge(abs(value), zero, abs(value) > floor)
  end function above

  !> Leaves inputs and outputs in their units, and gives B and C equal norms by one factor for all states.
  subroutine share_gain()
    real(dp) :: b_norm, c_norm
    integer :: i, k, shift

    x(l + 1:rows) = 0
    x(rows + n + 1:rows + cols) = 0
    if (min(l, n, m, p) == 0) return
    do k = 1, m
      do i = 1, l
        s(i, k + n) = scale(above(b(i, k), a_floor), x(i))
      end do
    end do
    do k = 1, n
      do i = 1, p
        s(l + i, k) = scale(above(c(i, k), a_floor), x(rows + k))
      end do
    end do
    b_norm = block_norm(l, m, s(1, n + 1), rows)
    c_norm = block_norm(p, n, s(l + 1, 1), rows)
    if (min(b_norm, c_norm) <= zero) return
    shift = (nearest_exponent(c_norm) - nearest_exponent(b_norm))/2
    x(1:l) = x(1:l) + shift
    x(rows + 1:rows + n) = x(rows + 1:rows + n) - shift
  end subroutine share_gain

end subroutine scaling_exponents
