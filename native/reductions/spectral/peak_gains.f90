!> The peak gain sup ‖G(λ)‖₂ over the stability boundary, by the level-set iteration of Bruinsma and Steinbuch (1990).
!> The gain is maximized locally before each level is tested (Benner and Mitchell 2018), so that the first
!> eigenvalue problem usually just certifies the result.
module peak_gains
  use lapack, only: dlasrt
  use level_sets, only: level_crossings, to_half_plane
  use numeric_constants, only: dp, zero, half, one
  use peak_search, only: largest_singular_value, pi, resolution, search_peaks
  implicit none
  private
  public :: find_peak_gain, constant_gain

  integer, parameter, public :: eigenvalues_failed = 2, levels_exhausted = 4
  real(dp), parameter, public :: infinite = huge(one) !< stands for an infinite gain or frequency

  integer, parameter :: most_levels = 30

contains

  !> ‖D‖₂.
  real(dp) function constant_gain(p, m, d)
    integer, intent(in) :: p, m !< the size
    real(dp), intent(in) :: d(p, m) !< D

    real(dp), allocatable :: g(:, :, :)

    allocate (g(p, m, 2))
    g(:, :, 1) = d
    g(:, :, 2) = zero
    constant_gain = largest_singular_value(p, m, g)
  end function constant_gain

  subroutine find_peak_gain(discrete, standard, n, m, p, a, e, b, c, d, wr, wi, tol, peak, frequency, status)
    logical, intent(in) :: discrete !< the time domain; in continuous time E must be invertible
    logical, intent(in) :: standard !< E is the identity, and is not referenced
    integer, intent(in) :: n, m, p !< the numbers of states, inputs and outputs
    real(dp), intent(inout) :: a(n, n), e(n, *), b(n, m), c(p, n) !< the model in Hessenberg form; rescaled on exit
    real(dp), intent(in) :: d(p, m) !< its feedthrough
    real(dp), intent(in) :: wr(n), wi(n) !< its eigenvalues, none of them on the boundary
    real(dp), intent(in) :: tol !< no gain exceeds peak·(1 + tol)
    real(dp), intent(out) :: peak !< the peak gain, which is attained
    real(dp), intent(inout) :: frequency !< a guess, then the frequency or angle of the peak
    integer, intent(out) :: status !< 0, or one of the two failures

    real(dp) :: omegas(4*n + 4), gain_of_d, finest, unit, level
    integer :: count, k, iteration, info
    logical :: failed

    status = 0
    gain_of_d = constant_gain(p, m, d)
    peak = gain_of_d
    omegas(1) = frequency
    frequency = zero
    if (.not. (any(abs(b) > zero) .and. any(abs(c) > zero))) return

    call normalize()
    call choose_samples()
    finest = -maxval(-abs(wr/unit)*hypot(wr/unit, wi/unit))
    peak = zero
    call search_peaks(discrete, standard, n, m, p, a, e, b, c, d, count, omegas, half, peak, frequency)
    if (peak <= zero) then
      ! A transfer function of degree n that vanishes at n + 1 points is zero.
      do k = 1, n + 1
        omegas(k) = k*(3/(n + one))
      end do
      call search_peaks(discrete, standard, n, m, p, a, e, b, c, d, n + 1, omegas, half, peak, frequency)
    end if
    if (.not. discrete .and. gain_of_d > peak*(one + merge(-resolution, resolution, frequency > zero))) then
      peak = gain_of_d
      frequency = infinite
    end if

    do iteration = 1, most_levels
      if (peak <= zero .or. peak >= half*infinite) exit
      level = peak*(one + max(tol, 4*resolution))
      call level_crossings(discrete, standard, n, m, p, a, e, b, c, d, gain_of_d, finest, level, count, omegas, failed)
      if (failed) status = eigenvalues_failed
      if (count == 0) exit
      call dlasrt('I', count, omegas, info)
      if (omegas(count) <= zero .and. .not. discrete) exit
      omegas(count + 1:2*count - 1) = sqrt(omegas(1:count - 1))*sqrt(omegas(2:count))
      ! The crossing that closes the first or the last interval may have been lost at 0 or at infinity.
      omegas(2*count) = half*omegas(1)
      omegas(2*count + 1) = merge(half*(omegas(count) + pi), 2*omegas(count), discrete)
      call search_peaks(discrete, standard, n, m, p, a, e, b, c, d, 2*count + 1, omegas, 0.99_dp, peak, frequency)
      if (peak <= level) exit
    end do
    if (iteration > most_levels) status = levels_exhausted
    if (frequency < infinite) frequency = frequency*unit

  contains

    !> Changes the unit of time, and scales the equations, so that the entries of A and E are at most about 1.
    subroutine normalize()
      integer :: of_a, of_e, of_b, of_c, shared

      of_a = exponent(maxval(abs(a)))
      of_e = 0
      if (.not. standard) of_e = exponent(maxval(abs(e(:, 1:n))))
      if (discrete .and. .not. standard) of_e = max(of_a, of_e)
      if (discrete) of_a = of_e
      unit = scale(one, of_a - of_e)
      a = a*scale(one, -of_a/2)*scale(one, of_a/2 - of_a)
      if (.not. standard) e(:, 1:n) = e(:, 1:n)*scale(one, -of_e/2)*scale(one, of_e/2 - of_e)
      of_b = exponent(maxval(abs(b)))
      of_c = exponent(maxval(abs(c)))
      shared = (of_b + of_c - of_a)/2
      b = scale(b, shared - of_b)
      c = scale(c, of_b - shared - of_a)
    end subroutine normalize

    !> The guess, and a frequency for each pole unless a sample already lies within its resonance.
    subroutine choose_samples()
      real(dp) :: re, im, omega
      integer :: j

      count = merge(1, 0, omegas(1) > zero .and. omegas(1) < merge(pi, infinite, discrete))
      if (count == 1) omegas(1) = min(omegas(1)/unit, 1e100_dp)
      do j = 1, n
        if (wi(j) < zero .or. wr(j) >= infinite) cycle
        re = wr(j)/unit
        im = wi(j)/unit
        if (discrete) call to_half_plane(re, im)
        omega = merge(im, hypot(re, im), im > abs(re))
        if (discrete .and. omega >= pi) cycle
        if (any(abs(omegas(1:count) - omega) <= 0.3_dp*abs(re))) cycle
        count = count + 1
        omegas(count) = omega
      end do
      omegas(count + 1) = 0.41_dp*min(2.5_dp, -maxval(-omegas(1:count)))
      omegas(count + 2) = merge(2.1_dp, 2.3_dp*max(maxval(omegas(1:count)), tiny(one)), discrete)
      count = count + 2
    end subroutine choose_samples

  end subroutine find_peak_gain

end module peak_gains
