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
  call load_moduli(l, n, a, lda, a_floor, s, rows)
  if (standard) then
    t = zero
    do j = 1, n
      t(j, j) = 1
    end do
  else
    call load_moduli(l, n, e, lde, e_floor, t, l)
  end if
  call load_signals()
  if (min(m, p) > 0) call load_moduli(p, m, d, ldd, a_floor, s(l + 1, n + 1), rows)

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

  subroutine load_moduli(height, width, given, ld, ignored, moduli, ldm)
    integer, intent(in) :: height, width, ld, ldm !< the size of the matrix, and the leading dimensions
    real(dp), intent(in) :: given(ld, *), ignored !< the matrix, and the modulus up to which an entry is ignored
    real(dp), intent(inout) :: moduli(ldm, *) !< the result

    integer :: i, k

    do k = 1, width
      do i = 1, height
        moduli(i, k) = merge(abs(given(i, k)), zero, abs(given(i, k)) > ignored)
      end do
    end do
  end subroutine load_moduli

  subroutine load_signals()
    if (min(l, m) > 0) call load_moduli(l, m, b, ldb, a_floor, s(1, n + 1), rows)
    if (min(p, n) > 0) call load_moduli(p, n, c, ldc, a_floor, s(l + 1, 1), rows)
  end subroutine load_signals

  !> Leaves inputs and outputs in their units, and gives B and C equal norms by one factor for all states.
  subroutine share_gain()
    real(dp) :: b_norm, c_norm
    integer :: i, k, shift

    x(l + 1:rows) = 0
    x(rows + n + 1:rows + cols) = 0
    if (min(l, n, m, p) == 0) return
    call load_signals()
    do k = 1, m
      do i = 1, l
        s(i, k + n) = scale(s(i, k + n), x(i))
      end do
    end do
    do k = 1, n
      do i = 1, p
        s(l + i, k) = scale(s(l + i, k), x(rows + k))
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
