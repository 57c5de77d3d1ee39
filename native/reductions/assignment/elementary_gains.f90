!> The feedback for one step of the Schur method: a pair (a, b) of order 1 or 2 with b = diag(sigma), and a + b·f closed.
module elementary_gains
  use lapack, only: dgelq2, dlasv2
  use numeric_constants, only: dp, eps, half, one, two, zero
  implicit none
  private
  public :: least_gain, mirroring_gain

contains

  !> The f of least Frobenius norm that gives a + b·f the eigenvalues centre ± √square.
  !>
  !> With a + b·f = centre·I + [x y; z −x] the condition is x² + y·z = square. A convex quadratic under one quadratic
  !> condition has its global minimum where the multiplier solves a monotone secular equation (Moré 1993).
  subroutine least_gain(a, sigma, centre, square, f)
    real(dp), intent(in) :: a(2, 2) !< a(2, 1) is not zero if sigma(2) is
    real(dp), intent(in) :: sigma(2) !< falling, with sigma(1) > 0
    real(dp), intent(in) :: centre, square !< the mean of the wanted eigenvalues, and the square of half their difference
    real(dp), intent(out) :: f(2, 2) !< the gain

    integer, parameter :: max_bisections = 200
    integer :: k
    real(dp) :: ratio, x0, u0, v0, least, low, high, mu, x, y, z, best

    f = zero
    if (sigma(2) <= zero) then
      x = centre - a(2, 2)
      f(1, 1) = (centre + x - a(1, 1))/sigma(1)
      f(1, 2) = ((square - x*x)/a(2, 1) - a(1, 2))/sigma(1)
      return
    end if

    ratio = sigma(2)/sigma(1)
    x0 = (ratio**2*(a(1, 1) - centre) + (centre - a(2, 2)))/(one + ratio**2)
    ! A vanishing u0 or v0 takes away a pole of the secular equation. Any nearby value restores it, and selects a minimum.
    least = sqrt(eps)*ratio*max(abs(x0), abs(a(1, 2)), abs(a(2, 1)), sqrt(abs(square)))
    u0 = ratio*a(1, 2) + a(2, 1)
    v0 = ratio*a(1, 2) - a(2, 1)
    u0 = sign(max(abs(u0), least), u0)
    v0 = sign(max(abs(v0), least), v0)
    low = -one
    high = one
    do k = 1, max_bisections
      mu = half*(low + high)
      if (mu <= low .or. mu >= high) exit
      x = x0/(one + two*mu*ratio/(one + ratio**2))
      y = half*(u0/(one + mu) + v0/(one - mu))/ratio
      z = half*(u0/(one + mu) - v0/(one - mu))
      if (x*x + y*z > square) then
        low = mu
      else
        high = mu
      end if
    end do

    ! The condition is met to rounding by solving it for one of the three unknowns.
    best = huge(best)
    if (abs(z) > zero) call consider(a, sigma, centre, x, (square - x*x)/z, z, best, f)
    if (abs(y) > zero) call consider(a, sigma, centre, x, y, (square - x*x)/y, best, f)
    if (square >= y*z) call consider(a, sigma, centre, sign(sqrt(square - y*z), x), y, z, best, f)
  end subroutine least_gain

  !> Takes the gain that gives centre·I + [x y; z −x] if it is the smallest so far.
  pure subroutine consider(a, sigma, centre, x, y, z, best, f)
    real(dp), intent(in) :: a(2, 2), sigma(2) !< the pair
    real(dp), intent(in) :: centre, x, y, z !< the closed loop
    real(dp), intent(inout) :: best !< the norm of f
    real(dp), intent(inout) :: f(2, 2) !< the smallest gain so far

    real(dp) :: g(2, 2), length

    g(1, 1) = (centre + x - a(1, 1))/sigma(1)
    g(1, 2) = (y - a(1, 2))/sigma(1)
    g(2, 1) = (z - a(2, 1))/sigma(2)
    g(2, 2) = (centre - x - a(2, 2))/sigma(2)
    length = hypot(hypot(g(1, 1), g(1, 2)), hypot(g(2, 1), g(2, 2)))
    if (.not. length < best) return
    best = length
    f = g
  end subroutine consider

  pure function times(x, y) result(xy)
    real(dp), intent(in) :: x(2, 2), y(2, 2) !< the factors
    real(dp) :: xy(2, 2)

    xy(:, 1) = x(:, 1)*y(1, 1) + x(:, 2)*y(2, 1)
    xy(:, 2) = x(:, 1)*y(1, 2) + x(:, 2)*y(2, 2)
  end function times

  pure function determinant(x) result(d)
    real(dp), intent(in) :: x(2, 2) !< any matrix
    real(dp) :: d

    d = x(1, 1)*x(2, 2) - x(1, 2)*x(2, 1)
  end function determinant

  pure function adjugate(x) result(y)
    real(dp), intent(in) :: x(2, 2) !< any matrix
    real(dp) :: y(2, 2)

    y(1, 1) = x(2, 2)
    y(2, 1) = -x(2, 1)
    y(1, 2) = -x(1, 2)
    y(2, 2) = x(1, 1)
  end function adjugate

  pure function transposed(x) result(y)
    real(dp), intent(in) :: x(2, 2) !< any matrix
    real(dp) :: y(2, 2)

    y(1, :) = x(:, 1)
    y(2, :) = x(:, 2)
  end function transposed

  !> The inverse of the lower triangular S with Y = S·Sᵀ, where a·Y + Y·aᵀ = b·bᵀ or (discrete) a·Y·aᵀ − Y = b·bᵀ.
  !> For order 2, Y is a sum of two squares whose coefficients come from the trace and the determinant of a.
  subroutine inverse_gramian_factor(discrete, a, b, inverse)
    logical, intent(in) :: discrete !< the kind of time
    real(dp), intent(in) :: a(2, 2), b(2, 2) !< controllable, and both eigenvalues unstable
    real(dp), intent(out) :: inverse(2, 2) !< S⁻¹

    integer :: info
    real(dp) :: t, d, shifted(2, 2), root(2, 4), tau(2), work(2), above, below, divisor

    t = a(1, 1) + a(2, 2)
    d = determinant(a)
    shifted = adjugate(a)
    if (discrete) then
      above = (a(1, 1) + one)*(a(2, 2) + one) - a(1, 2)*a(2, 1)
      below = (a(1, 1) - one)*(a(2, 2) - one) - a(1, 2)*a(2, 1)
      shifted(1, 1) = shifted(1, 1) - t/(d + one)
      shifted(2, 2) = shifted(2, 2) - t/(d + one)
      root(:, 1:2) = b*(sqrt(above)*sqrt(below)/(d + one))
      divisor = sqrt((d - one)/(d + one))*sqrt(above)*sqrt(below)
    else
      root(:, 1:2) = b*sqrt(d)
      divisor = sqrt(two*t)*sqrt(d)
    end if
    root(:, 3:4) = times(shifted, b)
    call dgelq2(2, 4, root, 2, tau, work, info)
    inverse(1, 1) = divisor/root(1, 1)
    inverse(2, 2) = divisor/root(2, 2)
    inverse(2, 1) = -inverse(1, 1)*(root(2, 1)/root(2, 2))
    inverse(1, 2) = zero
  end subroutine inverse_gramian_factor

  !> The f and the symmetric w for which (a + b·f, b·w, f, w) is inner: the eigenvalues go to their mirror images.
  subroutine mirroring_gain(discrete, k, a, sigma, f, w)
    logical, intent(in) :: discrete !< the kind of time
    integer, intent(in) :: k !< the order
    real(dp), intent(in) :: a(2, 2), sigma(2) !< controllable, and all eigenvalues unstable
    real(dp), intent(out) :: f(2, 2), w(2, 2) !< the gain and the input transformation

    real(dp) :: b(2, 2), inverse(2, 2), g(2, 2), v(2, 2), values(2), sine, cosine, unused(2)

    f = zero
    w = zero
    w(1, 1) = one
    w(2, 2) = one
    if (k == 1) then
      f(1, 1) = -merge((a(1, 1) - one)*((a(1, 1) + one)/a(1, 1)), two*a(1, 1), discrete)/sigma(1)
      if (discrete) w(1, 1) = one/abs(a(1, 1))
      return
    end if

    b = zero
    b(1, 1) = sigma(1)
    b(2, 2) = sigma(2)
    call inverse_gramian_factor(discrete, a, b, inverse)
    if (.not. discrete) then
      f = -times(transposed(times(inverse, b)), inverse)
      return
    end if
    f = -times(transposed(times(inverse, times(adjugate(a), b))), inverse)/determinant(a)
    ! w = (I + gᵀ·g)^(−1/2), from the singular values of the triangular g.
    g = times(inverse, b)
    call dlasv2(g(1, 1), g(2, 1), g(2, 2), values(2), values(1), unused(1), unused(2), sine, cosine)
    v(1, 1) = cosine
    v(2, 1) = sine
    v(1, 2) = -sine
    v(2, 2) = cosine
    w(1, 1) = one/hypot(one, values(1))
    w(2, 2) = one/hypot(one, values(2))
    w = times(times(v, w), transposed(v))
  end subroutine mirroring_gain

end module elementary_gains
