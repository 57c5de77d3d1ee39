!> The part of the prescaling that gives each state and each equation its own unit. The notation is that of `entry_runs`.
!>
!> Balancing finds the same scaled model from any units, but it would also lift rounding errors to the size of the data. So
!> entries that are negligible in both their row and their column take no part, and the balanced model is taken only if it
!> is clearly better than the given one (Watkins 2006 shows the harm of balancing without need).
module state_scaling
  use numeric_constants, only: dp, zero, one, half, two
  use entry_balancing, only: fit_logarithms
  use entry_runs, only: entry_list, entries_before, line_maxima
  use rank_decisions, only: record_toss_up
  use significant_entries, only: list_entries
  use square_equalization, only: equalize_squares, scale_by_logarithms
  use unit_scaling, only: normalize_units, apply_exponents, noise_level, slack
  implicit none
  private
  public :: balance_states

  !> A scaling that lifts the least entry from `doubtful` to `ordinary` shows that only its unit made it small. A weak mode
  !> does not pass: the product of its entries in B and C is the same in all units, and `ordinary` squared is the larger.
  real(dp), parameter :: doubtful = two**(-20), ordinary = two**(-9)

contains

  subroutine balance_states(standard, list, runs, values, x, changed)
    logical, intent(in) :: standard !< E is the identity, and stays so
    type(entry_list), intent(in) :: list !< the sizes
    integer, intent(in) :: runs(4, *) !< the places
    real(dp), intent(in) :: values(list%entries) !< the moduli, in normalized units
    integer, intent(inout) :: x(list%last) !< the exponents so far
    logical, intent(out) :: changed !< whether the balanced model was taken

    integer, parameter :: most_rounds = 4
    real(dp), allocatable :: balanced(:), kept_values(:)
    integer, allocatable :: kept_runs(:, :)
    type(entry_list) :: kept
    integer :: total(list%last), room, known, round
    logical :: in_odd_units

    changed = .false.
    if (list%l == 0 .or. list%n == 0) return
    if (is_full_and_even(list, runs, values)) then
      if (.not. has_loose_feedthrough(list, runs, values)) return
    end if
    room = count(values > zero)
    allocate (balanced(list%entries), kept_values(room), kept_runs(4, room))
    balanced(:) = values
    total = 0
    known = 0
    ! An entry that only looked negligible in the given units shows up once the others are balanced.
    do round = 1, most_rounds
      in_odd_units = any(abs(x) > slack) .or. largest_gain(list, total) > slack
      call list_entries(noise_level, in_odd_units, list, runs, balanced, room, kept, kept_runs, kept_values)
      if (kept%entries <= known) exit
      known = kept%entries
      call balance_kept(balanced, total)
      if (kept%entries == room) exit
    end do

    changed = largest_gain(list, total) > slack
    if (.not. changed) changed = weakest_line(list, runs, balanced) > two**slack*weakest_line(list, runs, values)
    if (kept%entries == room) then
      if (.not. changed) changed = least_entry(list%entries, values) < doubtful .and. least_entry(list%entries, balanced) > ordinary
    else if (room - kept%entries < list%last .and. largest_gain(list, total) > 2*slack) then
      call balance_all_entries()
    else if (.not. in_odd_units) then
      ! A lone link at the level of rounding errors stays noise here, but would be data in slightly other units.
      known = kept%entries
      call list_entries(noise_level, .true., list, runs, balanced, room, kept, kept_runs, kept_values)
      if (kept%entries > known) call record_toss_up(least_entry(list%entries, values))
    end if
    changed = changed .and. all(balanced <= huge(one))
    if (changed) x = x + total

  contains

    subroutine balance_kept(moduli, exponents)
      real(dp), intent(inout) :: moduli(*) !< of all entries
      integer, intent(inout) :: exponents(*) !< so far

      integer :: step(list%last)

      call balancing_exponents(standard, kept, kept_runs, kept_values, step)
      call apply_exponents(list, runs, moduli, step, exponents)
      call normalize_units(standard, list, runs, moduli, exponents)
    end subroutine balance_kept

    !> In units that are far off, a few entries of the data can pass for noise. They were data if other units make
    !> every entry ordinary.
    subroutine balance_all_entries()
      real(dp), allocatable :: full(:)
      integer :: full_total(list%last)

      allocate (full(list%entries))
      full(:) = balanced
      full_total = total
      call list_entries(zero, .false., list, runs, full, room, kept, kept_runs, kept_values)
      call balance_kept(full, full_total)
      if (kept%entries < room .or. least_entry(list%entries, full) <= ordinary) return
      balanced(:) = full
      total = full_total
    end subroutine balance_all_entries

  end subroutine balance_states

  !> The least value that is not zero, or 1 if that is less.
  pure function least_entry(n, values) result(least)
    integer, intent(in) :: n !< the number of values
    real(dp), intent(in) :: values(n) !< moduli
    real(dp) :: least

    integer :: k

    least = one
    do k = 1, n
      if (values(k) > zero .and. values(k) < least) least = values(k)
    end do
  end function least_entry

  !> A full A whose rows and columns are all of one size fixes the units of all states and equations.
  function is_full_and_even(list, runs, values) result(even)
    type(entry_list), intent(in) :: list !< the sizes
    integer, intent(in) :: runs(4, *) !< the places
    real(dp), intent(in) :: values(*) !< the moduli
    logical :: even

    real(dp) :: maxima(list%last), least
    integer :: in_a

    in_a = entries_before(runs, list%in_a)
    even = in_a > 0.75_dp*list%l*list%n
    if (.not. even) return
    maxima = zero
    call line_maxima(runs, 1, list%in_a, values, maxima)
    least = maxval(maxima(1:list%l))/two**slack
    even = all(maxima(1:list%l) > least) .and. all(maxima(list%rows + 1:list%rows + list%n) > least) .and. &
           count(values(1:in_a) > least/two**slack) > 0.75_dp*list%l*list%n
  end function is_full_and_even

  !> A signal that meets no state has only D to fix its unit, so a tiny entry of D may be due to that unit.
  function has_loose_feedthrough(list, runs, values) result(loose)
    type(entry_list), intent(in) :: list !< the sizes
    integer, intent(in) :: runs(4, *) !< the places
    real(dp), intent(in) :: values(*) !< the moduli
    logical :: loose

    real(dp) :: maxima(list%last)
    integer :: before

    before = entries_before(runs, list%in_c)
    loose = least_entry(entries_before(runs, list%untimed) - before, values(before + 1)) < doubtful
    if (.not. loose) return
    maxima = zero
    call line_maxima(runs, list%in_a + 1, list%in_c, values, maxima)
    loose = any(maxima(list%l + 1:list%rows) <= zero) .or. any(maxima(list%rows + list%n + 1:list%last - 1) <= zero)
  end function has_loose_feedthrough

  subroutine balancing_exponents(standard, list, runs, values, step)
    logical, intent(in) :: standard !< the scaling must be a similarity
    type(entry_list), intent(in) :: list !< the sizes
    integer, intent(in) :: runs(4, *) !< the places
    real(dp), intent(in) :: values(list%entries) !< the moduli
    integer, intent(out) :: step(list%last) !< exponents of two

    real(dp), parameter :: safe_log = -22*log(two)
    real(dp), allocatable :: work(:)
    real(dp) :: x(0:list%last), weakest_a, weakest_e, shift
    integer :: n, rows, last, k

    n = list%n
    rows = list%rows
    last = list%last
    allocate (work(list%entries))
    work(:) = log(values)
    call fit_logarithms(list, runs, work, x)
    call equalize_squares(list, runs, values, .false., x)
    if (.not. standard .and. list%untimed > 0 .and. list%untimed < list%runs) then
      ! In a stiff model, time may have settled at one end of the spectrum, and lines of A or E that hold the other end
      ! would then pass for noise. It moves until they are safe, or as strong as the weakest of the other matrix.
      call scale_by_logarithms(list, runs, values, x(1), work)
      weakest_a = weakest_listed(1, list%untimed)
      weakest_e = weakest_listed(list%untimed + 1, list%runs)
      shift = min(safe_log - min(weakest_a, weakest_e), half*abs(weakest_a - weakest_e))
      if (shift > zero) then
        x(last) = x(last) + sign(shift, weakest_a - weakest_e)
        call equalize_squares(list, runs, values, .true., x)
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

    !> The logarithm of the least row or column maximum of some scaled runs.
    real(dp) function weakest_listed(first, final)
      integer, intent(in) :: first, final !< the runs

      real(dp) :: maxima(last)

      maxima = zero
      call line_maxima(runs, first, final, work, maxima)
      weakest_listed = log(least_entry(last, maxima))
    end function weakest_listed

  end subroutine balancing_exponents

  !> By how many bits a scaling lifts the determinant of A or E, per state, or the transfer function, at equal norms.
  function largest_gain(list, x) result(gain)
    type(entry_list), intent(in) :: list !< the sizes
    integer, intent(in) :: x(list%last) !< the exponents, from one normalized model to another
    real(dp) :: gain

    gain = mean(1, list%l) + mean(list%rows + 1, list%rows + list%n) + max(0, x(list%last))
    if (list%rows == list%l .or. list%cols == list%n) return
    gain = max(gain, mean(list%l + 1, list%rows) + mean(list%rows + list%n + 1, list%last - 1))

  contains

    real(dp) function mean(first, final)
      integer, intent(in) :: first, final !< the lines

      mean = real(sum(x(first:final)), dp)/(final - first + 1)
    end function mean

  end function largest_gain

  !> The least of the maxima of those rows and columns of the pencil that are not zero.
  function weakest_line(list, runs, values) result(least)
    type(entry_list), intent(in) :: list !< the sizes
    integer, intent(in) :: runs(4, *) !< the places
    real(dp), intent(in) :: values(*) !< the moduli
    real(dp) :: least

    real(dp) :: maxima(list%last)

    maxima = zero
    call line_maxima(runs, 1, list%in_a, values, maxima)
    call line_maxima(runs, list%untimed + 1, list%runs, values, maxima)
    least = least_entry(list%last, maxima)
  end function weakest_line

end module state_scaling
