!> Lower bounds on the peak gain, from the frequency response alone: samples, and a climb from the best of them.
module peak_search
  use hessenberg_response, only: boundary_point, count_blank_rows, response_at
  use lapack, only: dlasrt, dsyev, dsyrk, dgemm
  use numeric_constants, only: dp, eps, zero, half, one, two
  implicit none
  private
  public :: search_peaks, largest_singular_value

  real(dp), parameter, public :: pi = 3.141592653589793_dp
  real(dp), parameter, public :: resolution = 1e-13_dp !< gains that agree to this count as equal

  integer, parameter :: most_climbs = 3, most_steps = 100
  real(dp), parameter :: golden = 0.381966011250105_dp

contains

  !> σ₁ of a complex matrix, from the largest eigenvalue of its Gram matrix, which has full relative accuracy.
  function largest_singular_value(p, m, g) result(sigma)
    integer, intent(in) :: p, m !< the size
    real(dp), intent(inout) :: g(p, m, 2) !< the real and imaginary parts; destroyed
    real(dp) :: sigma

    real(dp), allocatable :: gram(:, :)
    real(dp) :: first, second, re, im, values(2*m), work(6*m)
    integer :: info

    sigma = max(zero, maxval(abs(g)))
    if (sigma <= zero) return
    g = g/sigma
    if (min(m, p) == 1) then
      sigma = sigma*sqrt(sum(g**2))
    else if (m == 2) then
      first = sum(g(:, 1, :)**2)
      second = sum(g(:, 2, :)**2)
      re = sum(g(:, 1, :)*g(:, 2, :))
      im = sum(g(:, 1, 1)*g(:, 2, 2) - g(:, 1, 2)*g(:, 2, 1))
      sigma = sigma*sqrt(half*(first + second) + sqrt((half*(first - second))**2 + re**2 + im**2))
    else
      ! [Re −Im; Im Re] of the Gram matrix has each of its eigenvalues twice.
      allocate (gram(2*m, 2*m))
      call dsyrk('L', 'T', m, p, one, g(1, 1, 1), p, zero, gram, 2*m)
      call dsyrk('L', 'T', m, p, one, g(1, 1, 2), p, one, gram, 2*m)
      call dsyrk('L', 'T', m, p, one, g(1, 1, 1), p, zero, gram(m + 1, m + 1), 2*m)
      call dsyrk('L', 'T', m, p, one, g(1, 1, 2), p, one, gram(m + 1, m + 1), 2*m)
      call dgemm('T', 'N', m, m, p, one, g(1, 1, 1), p, g(1, 1, 2), p, zero, gram(m + 1, 1), 2*m)
      call dgemm('T', 'N', m, m, p, -one, g(1, 1, 2), p, g(1, 1, 1), p, one, gram(m + 1, 1), 2*m)
      call dsyev('N', 'L', 2*m, gram, 2*m, values, work, 6*m, info)
      sigma = sigma*sqrt(maxval(values))
    end if
  end function largest_singular_value

  !> Raises `peak` to the highest gain found at the given frequencies and on the hills that they stand on.
  subroutine search_peaks(discrete, standard, n, m, p, a, e, b, c, d, count, omegas, promising, peak, frequency)
    logical, intent(in) :: discrete, standard !< the time domain, and whether E is the identity
    integer, intent(in) :: n, m, p !< the numbers of states, inputs and outputs
    real(dp), intent(in) :: a(n, n), e(n, *), b(n, m), c(p, n), d(p, m) !< the model, in Hessenberg form
    integer, intent(in) :: count !< the number of frequencies; in continuous time one must be positive
    real(dp), intent(in) :: omegas(count) !< frequencies, or angles up to π, in any order
    real(dp), intent(in) :: promising !< the share of the peak from which a hill is worth climbing
    real(dp), intent(inout) :: peak, frequency !< the highest gain so far, or huge for a pole, and where it is

    integer, parameter :: most_outposts = 9
    real(dp), allocatable :: x(:, :, :), g(:, :, :)
    real(dp) :: points(0:count + most_outposts + 3), gains(0:count + most_outposts + 3), known, axis_end
    logical :: is_top(count + most_outposts + 2)
    integer :: blank(n), k, last, best, climbs, info

    allocate (x(n, m, 2), g(p, m, 2))
    call count_blank_rows(standard, n, a, e, blank)
    axis_end = merge(pi, huge(one), discrete)
    known = merge(frequency, -huge(one), peak > zero)
    points(2:count + 1) = omegas
    points(count + 2) = merge(pi, zero, discrete)
    call dlasrt('I', count + 1, points(2), info)
    points(1) = zero
    last = 1
    do k = 2, count + 2
      if (points(k) <= points(last)*(one + 4*eps)) cycle
      last = last + 1
      points(last) = points(k)
    end do
    do k = 1, last
      gains(k) = gain(points(k))
    end do
    ! A peak just above the gain of D can lie far beyond the poles.
    do k = 1, most_outposts
      if (discrete .or. gains(last) <= gains(last - 1)) exit
      last = last + 1
      points(last) = 4*points(last - 1)
      gains(last) = gain(points(last))
    end do
    ! The gain is even about 0, and in discrete time about π.
    points(0) = -points(2)
    gains(0) = gains(2)
    points(last + 1) = 2*pi - points(last - 1)
    gains(last + 1) = merge(gains(last - 1), huge(one), discrete)

    is_top(1:last) = gains(1:last) >= gains(0:last - 1) .and. gains(1:last) >= gains(2:last + 1) .and. &
                     .not. (points(0:last - 1) < known .and. known < points(2:last + 1) .and. &
                            gains(1:last) <= peak*(one + resolution))
    call record(points(1), gains(1))
    if (discrete) call record(points(last), gains(last))
    do k = 2, last
      call record(points(k), gains(k))
    end do
    do climbs = 1, most_climbs
      best = 0
      do k = 1, last
        if (is_top(k) .and. (best == 0 .or. gains(k) > gains(best))) best = k
      end do
      if (best == 0 .or. peak >= huge(one) .or. peak <= zero) exit
      if (gains(best) < promising*peak) exit
      is_top(best) = .false.
      call climb(points(best - 1), gains(best - 1))
    end do

  contains

    real(dp) function gain(omega)
      real(dp), intent(in) :: omega !< the frequency

      real(dp) :: re, im
      logical :: singular

      call boundary_point(discrete, omega, re, im)
      call response_at(standard, n, m, p, a, e, b, c, d, re, im, x, g, singular, blank)
      gain = huge(one)
      if (.not. singular) gain = min(gain, largest_singular_value(p, m, g))
    end function gain

    subroutine record(omega, height)
      real(dp), intent(in) :: omega, height !< a frequency and its gain

      ! Noise must not move a peak away from an end of the axis, where the gain is flat.
      if (height <= peak*(one + merge(resolution, zero, frequency <= zero .or. frequency >= axis_end))) return
      peak = height
      frequency = abs(omega)
      if (discrete .and. frequency > pi) frequency = 2*pi - frequency
    end subroutine record

    !> Brent's minimization (1973) of 1/gain², which is a parabola near a resonance. It ends when the curvature over the
    !> bracket leaves no room for a gain that is higher by the resolution.
    subroutine climb(at, heights)
      real(dp), intent(in) :: at(3), heights(3) !< three frequencies with the highest gain in the middle, and their gains

      real(dp) :: ends(2), end_depths(2), t(3), depths(3), top, height, depth, step, earlier, least, curvature, r, q, trial
      integer :: iteration, side

      ends(1) = at(1)
      ends(2) = at(3)
      end_depths(1) = depth_of(heights(1), heights(2))
      end_depths(2) = depth_of(heights(3), heights(2))
      t(1) = at(2)
      t(2:3) = ends
      depths(1) = one
      depths(2:3) = end_depths
      top = heights(2)
      step = at(3) - at(1)
      earlier = step
      do iteration = 1, most_steps
        curvature = sum((end_depths - depths(1))/abs(ends - t(1)))/(ends(2) - ends(1))
        if (.not. curvature > zero) exit
        least = max(sqrt(resolution*depths(1)/curvature), eps*max(abs(t(1)), eps*(at(3) - at(1))))
        if (maxval(abs(ends - t(1))) <= 2*least) exit
        side = merge(1, 2, t(1) - ends(1) > ends(2) - t(1))
        r = (t(1) - t(2))*(depths(1) - depths(3))
        q = (t(1) - t(3))*(depths(1) - depths(2))
        trial = huge(one)
        if (abs(q - r) > zero) trial = ((t(1) - t(2))*r - (t(1) - t(3))*q)/(two*(q - r))
        if (abs(trial) < half*abs(earlier) .and. t(1) + trial > ends(1) .and. t(1) + trial < ends(2)) then
          earlier = step
          step = trial
        else
          earlier = ends(side) - t(1)
          step = golden*earlier
        end if
        if (abs(step) < least .or. any(abs(t(1) + step - ends) < least)) step = sign(least, ends(side) - t(1))
        trial = t(1) + step
        height = gain(trial)
        depth = depth_of(height, heights(2))
        side = merge(1, 2, step < zero)
        if (depth < depths(1)) then
          ends(3 - side) = t(1)
          end_depths(3 - side) = depths(1)
          top = height
        else
          ends(side) = trial
          end_depths(side) = depth
        end if
        call rank_among_best(trial, depth, t, depths)
        if (top >= huge(one)) exit
      end do
      call record(t(1), top)
    end subroutine climb

  end subroutine search_peaks

  pure real(dp) function depth_of(height, unit)
    real(dp), intent(in) :: height, unit !< a gain, and the gain whose depth is 1

    depth_of = one/max(height/unit, 1e-30_dp)**2
  end function depth_of

  pure subroutine rank_among_best(point, depth, points, depths)
    real(dp), intent(in) :: point, depth !< a new point and its value
    real(dp), intent(inout) :: points(3), depths(3) !< the three best so far, the best one first

    integer :: k

    do k = 3, 1, -1
      if (depth >= depths(k)) exit
      if (k < 3) points(min(k + 1, 3)) = points(k)
      if (k < 3) depths(min(k + 1, 3)) = depths(k)
      points(k) = point
      depths(k) = depth
    end do
  end subroutine rank_among_best

end module peak_search
