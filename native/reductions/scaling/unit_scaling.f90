!> The part of the prescaling that treats all states alike: the units of time, of each input and of each output.
!> The notation is that of `entry_runs`.
module unit_scaling
  use entry_runs, only: entry_list, entries_before, scale_entries, top, bottom, across, offset
  use lapack, only: dnrm2
  use numeric_constants, only: dp, zero, one
  implicit none
  private
  public :: normalize_units, apply_exponents, nearest_exponent, norm_of

  !> Factors up to 2 to this power are not worth applying.
  integer, parameter, public :: slack = 4
  !> An entry this far below its neighbours may be the rounding error of an earlier reduction.
  real(dp), parameter, public :: noise_level = 2.0_dp**(-40)

contains

  !> The exponent of the power of two that is nearest to a positive value; 0 for zero.
  pure function nearest_exponent(value) result(power)
    real(dp), intent(in) :: value !< not negative
    integer :: power

    power = 0
    if (value > zero) power = exponent(min(value, huge(one))*sqrt(0.5_dp))
  end function nearest_exponent

  !> The Euclidean norm, as far as it can be represented.
  real(dp) function norm_of(n, x)
    integer, intent(in) :: n !< the number of entries
    real(dp), intent(in) :: x(*) !< the vector

    norm_of = min(huge(one), dnrm2(n, x, 1))
  end function norm_of

  !> Scales the moduli by the exponents `step`, and adds these to x.
  subroutine apply_exponents(list, runs, values, step, x)
    type(entry_list), intent(in) :: list !< the sizes
    integer, intent(in) :: runs(4, *) !< the places
    real(dp), intent(inout) :: values(*) !< the moduli
    integer, intent(in) :: step(list%last) !< the exponents to apply
    integer, intent(inout) :: x(list%last) !< the exponents so far

    real(dp) :: factor(list%last)

    if (all(step == 0)) return
    factor = scale(one, max(-1022, min(1023, step)))
    call scale_entries(list, runs, factor, values)
    x = x + max(-1022, min(1023, step))
  end subroutine apply_exponents

  !> Brings the typical column of A and of E, each column of [B; D] and each row of [C D] to a norm near 1.
  subroutine normalize_units(standard, list, runs, values, x)
    logical, intent(in) :: standard !< E is a multiple of the identity, and ends as the identity
    type(entry_list), intent(in) :: list !< the sizes
    integer, intent(in) :: runs(4, *) !< the places
    real(dp), intent(inout) :: values(*) !< the moduli
    integer, intent(inout) :: x(list%last) !< the exponents so far

    ! Beside a matrix of ordinary size, a whole A or E below these levels is noise and says nothing about time.
    real(dp), parameter :: noise_in_a = 2.0_dp**(-47), noise_in_e = 2.0_dp**(-50)
    real(dp), allocatable :: inputs(:, :), outputs(:, :)
    integer :: step(list%last), a_size, e_size, untimed, i, j, k
    real(dp) :: a_norm, e_norm, typical

    typical = sqrt(real(max(1, min(list%l, list%n)), dp))
    untimed = entries_before(runs, list%untimed)
    a_norm = norm_of(entries_before(runs, list%in_a), values)/typical
    e_norm = norm_of(list%entries - untimed, values(untimed + 1))/typical
    a_size = nearest_exponent(a_norm)
    e_size = nearest_exponent(e_norm)
    if (a_norm <= zero .or. (abs(e_size) <= slack .and. a_norm <= noise_in_a*e_norm)) then
      a_size = e_size
    else if (e_norm <= zero .or. (.not. standard .and. abs(a_size) <= slack .and. e_norm <= noise_in_e*a_norm)) then
      e_size = a_size
    end if

    allocate (inputs(list%rows, list%cols - list%n), outputs(list%cols, list%rows - list%l))
    inputs(:, :) = zero
    outputs(:, :) = zero
    do k = list%in_a + 1, list%untimed
      j = runs(across, k) - list%rows
      do i = runs(top, k), runs(bottom, k)
        if (j > list%n) inputs(i, j - list%n) = values(runs(offset, k) + i)
        if (i > list%l) outputs(j, i - list%l) = values(runs(offset, k) + i)
      end do
    end do
    step = 0
    step(1:list%l) = -a_size
    step(list%last) = a_size - e_size
    call signal_exponents(list%l, list%n, list%rows, list%cols, inputs, outputs, a_size, step(list%rows + list%n + 1), &
                          step(list%l + 1))
    call apply_exponents(list, runs, values, step, x)
  end subroutine normalize_units

  !> The exponents for inputs and outputs. B and C set them, and both give way where D would then be large.
  subroutine signal_exponents(l, n, rows, cols, inputs, outputs, a_size, input, output)
    integer, intent(in) :: l, n, rows, cols !< the sizes of A and s
    real(dp), intent(in) :: inputs(rows, cols - n), outputs(cols, rows - l) !< the moduli of [B; D] and of [C D]ᵀ
    integer, intent(in) :: a_size !< the equations are about to be divided by 2 to this power
    integer, intent(out) :: input(cols - n), output(rows - l) !< the exponents

    integer, parameter :: absent = -2**20, most_sweeps = 16
    integer :: b_size(cols - n), c_size(rows - l), input_excess(cols - n), output_excess(rows - l), i, j, sweep, d_size
    logical :: input_is_noise(cols - n), output_is_noise(rows - l)
    real(dp) :: norm

    call find_noisy_lines(rows, cols - n, inputs, input_is_noise)
    call find_noisy_lines(cols, rows - l, outputs, output_is_noise)
    b_size = absent
    c_size = absent
    do j = 1, cols - n
      norm = zero
      if (l > 0) norm = norm_of(l, inputs(1, j))
      if (norm > zero .and. .not. input_is_noise(j)) b_size(j) = nearest_exponent(norm) - a_size
    end do
    do i = 1, rows - l
      norm = zero
      if (n > 0) norm = norm_of(n, outputs(1, i))
      if (norm > zero .and. .not. output_is_noise(i)) c_size(i) = nearest_exponent(norm)
    end do
    input = merge(0, -b_size, b_size == absent)
    output = merge(0, -c_size, c_size == absent)

    ! The equilibration of Ruiz (2001), on exponents.
    do sweep = 1, most_sweeps
      input_excess = b_size + input
      output_excess = c_size + output
      do j = 1, cols - n
        do i = 1, rows - l
          if (inputs(l + i, j) <= zero .or. input_is_noise(j) .or. output_is_noise(i)) cycle
          d_size = nearest_exponent(inputs(l + i, j)) + input(j) + output(i)
          input_excess(j) = max(input_excess(j), d_size)
          output_excess(i) = max(output_excess(i), d_size)
        end do
      end do
      input_excess = merge(0, input_excess/2, input_excess < absent/2)
      output_excess = merge(0, output_excess/2, output_excess < absent/2)
      if (all(input_excess == 0) .and. all(output_excess == 0)) exit
      input = input - input_excess
      output = output - output_excess
    end do
    call follow_least(cols - n, input_is_noise, input)
    call follow_least(rows - l, output_is_noise, output)
  end subroutine signal_exponents

  !> Noise is scaled like the largest of the other signals, so that it stays noise.
  subroutine follow_least(signals, is_noise, powers)
    integer, intent(in) :: signals !< the number of inputs or outputs
    logical, intent(in) :: is_noise(signals) !< which hold only noise
    integer, intent(inout) :: powers(signals) !< their exponents

    integer :: k, least

    least = huge(least)
    do k = 1, signals
      if (.not. is_noise(k)) least = min(least, powers(k))
    end do
    if (least < huge(least)) powers = merge(least, powers, is_noise)
  end subroutine follow_least

  !> A signal is noise if each of its entries is negligible beside another signal's in the same place, which no choice of
  !> units for the states changes, or if all of it is negligible beside a largest signal of ordinary size.
  subroutine find_noisy_lines(length, signals, lines, is_noise)
    integer, intent(in) :: length, signals !< the size of `lines`
    real(dp), intent(in) :: lines(length, signals) !< a column of moduli for each signal
    logical, intent(out) :: is_noise(signals) !< the verdicts

    real(dp), parameter :: negligible = noise_level/8
    real(dp) :: bound(length)
    integer :: j

    bound = zero
    do j = 1, signals
      bound = max(bound, lines(:, j))
    end do
    if (length > 0) then
      if (abs(nearest_exponent(maxval(bound))) <= slack) bound = maxval(bound)
    end if
    do j = 1, signals
      is_noise(j) = all(lines(:, j) <= negligible*bound)
    end do
  end subroutine find_noisy_lines

end module unit_scaling
