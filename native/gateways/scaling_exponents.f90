!> The exponents of two that prescale a model: L·A·R, time·L·E·R, L·B·In, Out·C·R and Out·D·In.
!> They are all zero for a model that is well scaled as it is.
subroutine scaling_exponents(standard, scale_time, scale_signals, l, n, m, p, a, lda, e, lde, b, ldb, c, ldc, d, ldd, &
                             a_floor, e_floor, x)
  use entry_runs, only: entry_list, add_identity, add_matrix, start_list
  use numeric_constants, only: dp, zero
  use state_scaling, only: balance_states
  use unit_scaling, only: normalize_units, nearest_exponent, norm_of, slack
  implicit none
  logical, intent(in) :: standard !< E is the identity, is not referenced, and stays the identity
  logical, intent(in) :: scale_time, scale_signals !< whether time, and inputs and outputs, may change their units
  integer, intent(in) :: l, n, m, p !< the numbers of equations, states, inputs and outputs
  integer, intent(in) :: lda, lde, ldb, ldc, ldd !< leading dimensions
  real(dp), intent(in) :: a(lda, *), e(lde, *), b(ldb, *), c(ldc, *), d(ldd, *) !< the model
  real(dp), intent(in) :: a_floor, e_floor !< absolute tolerances: entries up to them are ignored, and the pencil keeps its size
  integer, intent(out) :: x(l + p + n + m + 1) !< for L, Out, R, In and time

  real(dp), allocatable :: values(:)
  integer, allocatable :: runs(:, :)
  type(entry_list) :: list
  integer :: rows, cols, room
  logical :: balanced

  rows = l + p
  cols = n + m
  call start_list(list, l, n, m, p)
  room = rows*cols + merge(n, l*n, standard)
  ! Within a matrix, the runs of a column have zeros between them.
  allocate (values(room + 1), runs(4, room/2 + 3*cols))
  call add_matrix(list, runs, values, 0, 0, l, n, a, lda, a_floor)
  list%in_a = list%runs
  call add_matrix(list, runs, values, 0, n, l, m, b, ldb, a_floor)
  call add_matrix(list, runs, values, l, 0, p, n, c, ldc, a_floor)
  list%in_c = list%runs
  call add_matrix(list, runs, values, l, n, p, m, d, ldd, a_floor)
  list%untimed = list%runs
  if (standard) then
    call add_identity(list, runs, values)
  else
    call add_matrix(list, runs, values, 0, 0, l, n, e, lde, e_floor)
  end if

  x = 0
  call normalize_units(standard, list, runs, values, x)
  call balance_states(standard, list, runs, values, x, balanced)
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

  !> Leaves inputs and outputs in their units, and gives B and C equal norms by one factor for all states.
  subroutine share_gain()
    real(dp) :: b_norm, c_norm
    integer :: i, k, shift

    x(l + 1:rows) = 0
    x(rows + n + 1:rows + cols) = 0
    if (min(l, n, m, p) == 0) return
    do k = 1, m
      do i = 1, l
        values(i + (k - 1)*l) = scale(merge(b(i, k), zero, abs(b(i, k)) > a_floor), x(i))
      end do
    end do
    b_norm = norm_of(l*m, values)
    do k = 1, n
      do i = 1, p
        values(i + (k - 1)*p) = scale(merge(c(i, k), zero, abs(c(i, k)) > a_floor), x(rows + k))
      end do
    end do
    c_norm = norm_of(p*n, values)
    if (min(b_norm, c_norm) <= zero) return
    shift = (nearest_exponent(c_norm) - nearest_exponent(b_norm))/2
    x(1:l) = x(1:l) + shift
    x(rows + 1:rows + n) = x(rows + 1:rows + n) - shift
  end subroutine share_gain

end subroutine scaling_exponents
