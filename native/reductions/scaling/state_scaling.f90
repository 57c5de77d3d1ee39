!> The part of the prescaling that gives each state and each equation its own unit. The notation is that of `unit_scaling`.
!>
!> Balancing finds the same scaled model from any units, but it would also lift rounding errors to the size of the data. So
!> entries that are negligible in both their row and their column take no part, and the balanced model is taken only if it
!> is clearly better than the given one (Watkins 2006 shows the harm of balancing without need).
module state_scaling
  use numeric_constants, only: dp, zero, one, half, two
  use entry_balancing, only: fit_logarithms, equalize_squares
  use rank_decisions, only: record_toss_up
  use significant_entries, only: list_entries
  use unit_scaling, only: normalize_units, apply_exponents, noise_level, slack
  implicit none
  private
  public :: balance_states

  !> A scaling that lifts the least entry from `doubtful` to `ordinary` shows that only its unit made it small. A weak mode
  !> does not pass: the product of its entries in B and C is the same in all units, and `ordinary` squared is the larger.
  real(dp), parameter :: doubtful = two**(-20), ordinary = two**(-9)

contains

  subroutine balance_states(standard, l, n, rows, cols, s, t, x, changed)
    logical, intent(in) :: standard !< E is the identity, and stays so
    integer, intent(in) :: l, n, rows, cols !< the sizes of t and s
    real(dp), intent(inout) :: s(rows, cols), t(l, n) !< the moduli, in normalized units
    integer, intent(inout) :: x(rows + cols + 1) !< the exponents so far
    logical, intent(out) :: changed !< whether the balanced model was taken

    integer, parameter :: most_rounds = 4
    real(dp), allocatable :: new_s(:, :), new_t(:, :), logs(:)
    integer, allocatable :: row(:), column(:)
    integer :: total(rows + cols + 1), step(rows + cols + 1), room, entries, untimed, known, round
    logical :: in_odd_units

    changed = .false.
    if (l == 0 .or. n == 0) return
    if (is_full_and_even(l, n, rows, s) .and. .not. has_loose_feedthrough(l, n, rows, cols, s)) return
    room = count(s > zero) + count(t > zero)
    allocate (new_s(rows, cols), new_t(l, n), logs(room), row(room), column(room))
    new_s(:, :) = s
    new_t(:, :) = t
    total = 0
    known = 0
    ! An entry that only looked negligible in the given units shows up once the others are balanced.
    do round = 1, most_rounds
      in_odd_units = any(abs(x) > slack) .or. largest_gain(l, n, rows, cols, total) > slack
      call list_entries(noise_level, in_odd_units, l, n, rows, cols, new_s, new_t, room, entries, untimed, row, column, logs)
      if (entries <= known) exit
      known = entries
      call balancing_exponents(standard, n, rows, size(step), entries, untimed, row, column, logs, step)
      call apply_exponents(l, n, rows, cols, new_s, new_t, step, total)
      call normalize_units(standard, l, n, rows, cols, new_s, new_t, total)
      if (entries == room) exit
    end do

    changed = largest_gain(l, n, rows, cols, total) > slack .or. &
              weakest_line(l, n, rows, new_s, new_t) > two**slack*weakest_line(l, n, rows, s, t)
    if (entries == room) then
      changed = changed .or. (least_entry(l, n, rows, cols, s, t) < doubtful .and. &
                              least_entry(l, n, rows, cols, new_s, new_t) > ordinary)
    else if (room - entries <= rows + cols .and. largest_gain(l, n, rows, cols, total) > 2*slack) then
      call balance_all_entries()
    else if (.not. in_odd_units) then
      ! A lone link at the level of rounding errors stays noise here, but would be data in slightly other units.
      known = entries
      call list_entries(noise_level, .true., l, n, rows, cols, new_s, new_t, room, entries, untimed, row, column, logs)
      if (entries > known) call record_toss_up(least_entry(l, n, rows, cols, s, t))
    end if
    changed = changed .and. all(new_s <= huge(one)) .and. all(new_t <= huge(one))
    if (.not. changed) return
    s = new_s
    t = new_t
    x = x + total

  contains

    !> In units that are far off, a few entries of the data can pass for noise. They were data if other units make
    !> every entry ordinary.
    subroutine balance_all_entries()
      real(dp), allocatable :: full_s(:, :), full_t(:, :)
      integer :: full_total(rows + cols + 1)

      allocate (full_s(rows, cols), full_t(l, n))
      full_s(:, :) = new_s
      full_t(:, :) = new_t
      full_total = total
      call list_entries(zero, .false., l, n, rows, cols, full_s, full_t, room, entries, untimed, row, column, logs)
      call balancing_exponents(standard, n, rows, size(step), entries, untimed, row, column, logs, step)
      call apply_exponents(l, n, rows, cols, full_s, full_t, step, full_total)
      call normalize_units(standard, l, n, rows, cols, full_s, full_t, full_total)
      if (entries < room .or. least_entry(l, n, rows, cols, full_s, full_t) <= ordinary) return
      new_s(:, :) = full_s
      new_t(:, :) = full_t
      total = full_total
    end subroutine balance_all_entries

  end subroutine balance_states

  !> The least entry that is not zero, or 1 if that is less.
  function least_entry(l, n, rows, cols, s, t) result(least)
    integer, intent(in) :: l, n, rows, cols !< the sizes of t and s
    real(dp), intent(in) :: s(rows, cols), t(l, n) !< the moduli
    real(dp) :: least

    integer :: i, j

    least = one
    do j = 1, cols
      do i = 1, rows
        if (s(i, j) > zero) least = min(least, s(i, j))
        if (i > l .or. j > n) cycle
        if (t(i, j) > zero) least = min(least, t(i, j))
      end do
    end do
  end function least_entry

  !> A full A whose rows and columns are all of one size fixes the units of all states and equations.
  function is_full_and_even(l, n, rows, s) result(even)
    integer, intent(in) :: l, n, rows !< the size of A, and the rows of s
    real(dp), intent(in) :: s(rows, n) !< the moduli
    logical :: even

    real(dp) :: in_row(l), in_column(n), least
    integer :: j, large

    in_row = zero
    do j = 1, n
      in_row = max(in_row, s(1:l, j))
      in_column(j) = maxval(s(1:l, j))
    end do
    least = maxval(in_row)/two**slack
    large = count(s(1:l, :) > least/two**slack)
    even = all(in_row > least) .and. all(in_column > least) .and. large > 0.75_dp*l*n
  end function is_full_and_even

  !> A signal that meets no state has only D to fix its unit, so a tiny entry of D may be due to that unit.
  function has_loose_feedthrough(l, n, rows, cols, s) result(loose)
    integer, intent(in) :: l, n, rows, cols !< the sizes of A and s
    real(dp), intent(in) :: s(rows, cols) !< the moduli
    logical :: loose

    integer :: k

    loose = .false.
    if (.not. any(s(l + 1:, n + 1:) > zero .and. s(l + 1:, n + 1:) < doubtful)) return
    do k = n + 1, cols
      loose = loose .or. .not. any(s(1:l, k) > zero)
    end do
    do k = l + 1, rows
      loose = loose .or. .not. any(s(k, 1:n) > zero)
    end do
  end function has_loose_feedthrough

  subroutine balancing_exponents(standard, n, rows, last, entries, untimed, row, column, logs, step)
    logical, intent(in) :: standard !< the scaling must be a similarity
    integer, intent(in) :: n, rows, last !< the number of states, of rows of s, and of exponents
    integer, intent(in) :: entries, untimed, row(entries), column(entries) !< the list
    real(dp), intent(in) :: logs(entries) !< the natural logarithms of its entries
    integer, intent(out) :: step(last) !< exponents of two

    real(dp), parameter :: safe_log = -22*log(two)
    real(dp) :: x(0:last), weakest_a, weakest_e, shift
    integer :: k

    call fit_logarithms(entries, untimed, row, column, logs, last, x)
    call equalize_squares(entries, untimed, row, column, logs, last, .false., x)
    if (.not. standard .and. untimed > 0 .and. untimed < entries) then
      ! In a stiff model, time may have settled at one end of the spectrum, and lines of A or E that hold the other end
      ! would then pass for noise. It moves until they are safe, or as strong as the weakest of the other matrix.
      weakest_a = weakest_listed(1, untimed)
      weakest_e = weakest_listed(untimed + 1, entries) + x(last)
      shift = min(safe_log - min(weakest_a, weakest_e), half*abs(weakest_a - weakest_e))
      if (shift > zero) then
        x(last) = x(last) + sign(shift, weakest_a - weakest_e)
        call equalize_squares(entries, untimed, row, column, logs, last, .true., x)
      end if
    else if (standard) then
      do k = 1, n
        x(rows + k) = half*(x(rows + k) - x(k) - x(last))
      end do
    end if
    do k = 1, last
      step(k) = floor(max(-1000.0_dp, min(1000.0_dp, x(k)/log(two))) + half)
    end do
    if (standard) step(1:n) = -step(rows + 1:rows + n) - step(last)

  contains

    !> The logarithm of the least row or column maximum of a part of the list, scaled but for time.
    real(dp) function weakest_listed(first, final)
      integer, intent(in) :: first, final !< the part

      real(dp), parameter :: empty = -huge(one)
      real(dp) :: maxima(last), scaled

      maxima = empty
      do k = first, final
        scaled = logs(k) + x(row(k)) + x(column(k))
        maxima(row(k)) = max(maxima(row(k)), scaled)
        maxima(column(k)) = max(maxima(column(k)), scaled)
      end do
      weakest_listed = maxval(maxima)
      do k = 1, last
        if (maxima(k) > empty) weakest_listed = min(weakest_listed, maxima(k))
      end do
    end function weakest_listed

  end subroutine balancing_exponents

  !> By how many bits a scaling lifts the determinant of A or E, per state, or the transfer function, at equal norms.
  function largest_gain(l, n, rows, cols, x) result(gain)
    integer, intent(in) :: l, n, rows, cols !< the sizes of t and s
    integer, intent(in) :: x(rows + cols + 1) !< the exponents, from one normalized model to another
    real(dp) :: gain

    gain = real(sum(x(1:l)), dp)/l + real(sum(x(rows + 1:rows + n)), dp)/n + max(0, x(rows + cols + 1))
    if (rows == l .or. cols == n) return
    gain = max(gain, real(sum(x(l + 1:rows)), dp)/(rows - l) + real(sum(x(rows + n + 1:rows + cols)), dp)/(cols - n))
  end function largest_gain

  !> The least of the maxima of those rows and columns of the pencil that are not zero.
  function weakest_line(l, n, rows, s, t) result(least)
    integer, intent(in) :: l, n, rows !< the size of t, and the rows of s
    real(dp), intent(in) :: s(rows, n), t(l, n) !< the moduli
    real(dp) :: least

    real(dp) :: maxima(l + n)
    integer :: j

    maxima = zero
    do j = 1, n
      maxima(1:l) = max(maxima(1:l), s(1:l, j), t(:, j))
      maxima(l + j) = max(maxval(s(1:l, j)), maxval(t(:, j)))
    end do
    least = one
    do j = 1, l + n
      if (maxima(j) > zero) least = min(least, maxima(j))
    end do
  end function weakest_line

end module state_scaling
