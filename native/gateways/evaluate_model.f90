!> G(λ) = C·(λE − A)⁻¹·B + D at one point. Gaussian elimination on the equilibrated pencil is refined with residuals in
!> twice the working precision, so that the error hardly depends on the scaling or on the distance to a pole.
subroutine evaluate_model(on_circle, n, m, p, a, e, b, c, d, re, im, g, rate, singular)
  use compensated_products, only: add_multiple, add_product
  use complex_elimination, only: factor_complex, solve_complex
  use hessenberg_response, only: boundary_point, fill_probe
  use lapack, only: dgemm
  use numeric_constants, only: dp, unit_roundoff, zero, one
  implicit none
  logical, intent(in) :: on_circle !< λ is exp(i·im), not re + i·im
  integer, intent(in) :: n, m, p !< the numbers of states, inputs and outputs; n ≥ 1
  real(dp), intent(in) :: a(n, n), e(n, n), b(n, m), c(p, n), d(p, m) !< the model
  real(dp), intent(in) :: re, im !< λ
  real(dp), intent(out) :: g(p, m, 2) !< the real and imaginary parts of G(λ)
  real(dp), intent(out) :: rate !< the relative size of the first correction: about ε times the condition number
  logical, intent(out) :: singular !< λE − A is singular to working precision, and G is not computed

  integer, parameter :: most_refinements = 8
  real(dp), parameter :: hopeless = 0.02_dp !< a first correction this large shows that the factors hold no digits
  real(dp), allocatable :: as(:, :), es(:, :), bs(:, :), cs(:, :), lu(:, :, :), x(:, :, :), dx(:, :, :), low(:, :, :)
  real(dp) :: lr, li, left(n), right(n), sizes(m + 1)
  integer :: pivots(n), j, step, power

  allocate (as(n, n), es(n, n), bs(n, m + 1), cs(p, n), lu(n, n, 2), x(n, m + 1, 2), dx(n, m + 1, 2), low(p, m, 2))
  call boundary_point(on_circle, im, lr, li)
  if (.not. on_circle) lr = re
  rate = one
  call equilibrate()
  lu(:, :, 1) = lr*es - as
  lu(:, :, 2) = li*es
  call factor_complex(n, n, lu(1, 1, 1), lu(1, 1, 2), n, pivots, singular)
  if (singular) return

  ! The extra column finds a singular pencil even where B is in its range.
  call fill_probe(n, bs(1, m + 1))
  x = zero
  dx(:, :, 1) = bs
  dx(:, :, 2) = zero
  call solve_complex(n, m + 1, lu(1, 1, 1), lu(1, 1, 2), pivots, dx(1, 1, 1), dx(1, 1, 2))
  do step = 1, most_refinements
    x = x + dx
    singular = .not. all(abs(x) < 1e290_dp)
    if (singular) return
    call find_residual()
    call solve_complex(n, m + 1, lu(1, 1, 1), lu(1, 1, 2), pivots, dx(1, 1, 1), dx(1, 1, 2))
    do j = 1, m + 1
      sizes(j) = sum(abs(dx(:, j, :)))/max(sum(abs(x(:, j, :))), tiny(one))
    end do
    singular = .not. sizes(m + 1) < hopeless
    if (singular) return
    if (step == 1) rate = maxval(sizes)
    if (all(rate*sizes <= unit_roundoff)) exit
  end do

  if (m == 0 .or. p == 0) return
  g = zero
  low = zero
  do j = 1, 2
    call add_product(p, m, n, cs, x(1, 1, j), g(1, 1, j), low(1, 1, j))
    call dgemm('N', 'N', p, m, n, one, cs, p, dx(1, 1, j), n, one, low(1, 1, j), p)
  end do
  g(:, :, 1) = scale(g(:, :, 1), power) + d
  g(:, :, 2) = scale(g(:, :, 2), power)
  g = g + scale(low, power)

contains

  !> The power of two that brings a size close to 1.
  pure real(dp) function normalizer(magnitude)
    real(dp), intent(in) :: magnitude !< not negative

    normalizer = scale(one, -max(-1000, min(1000, exponent(magnitude))))
  end function normalizer

  !> Scales λ and the model by powers of two, until the rows and columns of |λE| + |A| have sums near 1.
  subroutine equilibrate()
    real(dp) :: unit, of_b, of_c
    integer :: sweep, k

    ! A large λ divides the pencil and a small one multiplies E, so neither can overflow.
    unit = normalizer(max(abs(lr), abs(li)))
    as = a*min(unit, one)
    es = e/max(unit, one)
    if (max(abs(lr), abs(li)) <= zero) es = zero
    lr = lr*unit
    li = li*unit
    left = one/(4*n)
    do sweep = 1, 3
      do k = 1, n
        right(k) = normalizer(sum(left*max(abs(as(:, k)), abs(es(:, k)))))
      end do
      left = zero
      do k = 1, n
        left = left + right(k)*max(abs(as(:, k)), abs(es(:, k)))
      end do
      do k = 1, n
        left(k) = normalizer(left(k))
      end do
    end do
    do k = 1, n
      as(:, k) = left*(as(:, k)*right(k))
      es(:, k) = left*(es(:, k)*right(k))
    end do
    of_b = normalizer(max(zero, maxval(abs(b))))
    of_c = normalizer(max(zero, maxval(abs(c))))
    do k = 1, m
      bs(:, k) = left*(of_b*b(:, k))
    end do
    do k = 1, n
      cs(:, k) = right(k)*(of_c*c(:, k))
    end do
    power = exponent(min(unit, one)) - exponent(of_b) - exponent(of_c) + 1
    of_b = normalizer(max(zero, maxval(abs(bs(:, 1:m)))))
    of_c = normalizer(max(zero, maxval(abs(cs))))
    bs(:, 1:m) = of_b*bs(:, 1:m)
    cs = of_c*cs
    power = power - exponent(of_b) - exponent(of_c) + 2
  end subroutine equilibrate

  !> dx := B + A·x − λ·E·x.
  subroutine find_residual()
    real(dp), allocatable :: tail(:, :, :), u(:, :, :), u_tail(:, :, :)
    integer :: length

    allocate (tail(n, m + 1, 2), u(n, m + 1, 2), u_tail(n, m + 1, 2))
    length = n*(m + 1)
    dx(:, :, 1) = bs
    dx(:, :, 2) = zero
    u = zero
    u_tail = zero
    call add_product(n, 2*(m + 1), n, es, x, u, u_tail)
    tail(:, :, 1) = li*u_tail(:, :, 2) - lr*u_tail(:, :, 1)
    tail(:, :, 2) = -li*u_tail(:, :, 1) - lr*u_tail(:, :, 2)
    call add_product(n, 2*(m + 1), n, as, x, dx, tail)
    call add_multiple(2*length, -lr, u, dx, tail)
    call add_multiple(length, li, u(1, 1, 2), dx, tail)
    call add_multiple(length, -li, u, dx(1, 1, 2), tail(1, 1, 2))
    dx = dx + tail
  end subroutine find_residual

end subroutine evaluate_model
