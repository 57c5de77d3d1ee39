!> Solves (λE − A)·X = B in O(n²) for each column, with A upper Hessenberg and E upper triangular. Columns are
!> eliminated from the last to the first, so that each is used up at once and no factor is stored (Henry 1994).
module hessenberg_response
  use complex_elimination, only: subtract_multiple
  use lapack, only: dgemm, dlacpy, dladiv
  use numeric_constants, only: dp, zero, one
  implicit none
  private
  public :: solve_shifted, response_at, boundary_point, fill_probe

contains

  !> The point iω of the imaginary axis, or exp(iω) of the unit circle.
  pure subroutine boundary_point(discrete, omega, re, im)
    logical, intent(in) :: discrete !< which of the two
    real(dp), intent(in) :: omega !< the frequency, or the angle
    real(dp), intent(out) :: re, im !< the point

    re = zero
    im = omega
    if (.not. discrete) return
    re = cos(omega)
    im = sin(omega)
    ! The double nearest to π stands for the Nyquist point itself.
    if (re < zero .and. abs(im) < epsilon(one)) im = zero
  end subroutine boundary_point

  !> A fixed right-hand side without structure, whose solution shows how close a matrix is to a singular one.
  pure subroutine fill_probe(n, x)
    integer, intent(in) :: n !< its length
    real(dp), intent(out) :: x(n) !< entries of modulus between 1/2 and 3/2

    integer :: i, state

    state = 1
    do i = 1, n
      state = mod(171*state + 11213, 30269)
      x(i) = sign(0.5_dp + state/30269.0_dp, mod(state/8, 2) - 0.5_dp)
    end do
  end subroutine fill_probe

  subroutine solve_shifted(standard, n, m, a, lda, e, lde, re, im, x, singular)
    logical, intent(in) :: standard !< E is the identity, and is not referenced
    integer, intent(in) :: n, m, lda, lde !< the order, at least 1; the columns of B; leading dimensions
    real(dp), intent(in) :: a(lda, *), e(lde, *) !< the pencil
    real(dp), intent(in) :: re, im !< λ
    real(dp), intent(inout) :: x(n, m, 2) !< the real and imaginary parts of B, then of X
    logical, intent(out) :: singular !< a pivot is zero, and X is not computed

    real(dp) :: wr(n, 2), wi(n, 2), tr(n), ti(n), pr, pi, yr, yi
    logical :: swapped(n)
    integer :: j, k, pivot, other

    pivot = 1
    call load_column(n, pivot)
    do k = n, 1, -1
      other = 3 - pivot
      if (k > 1) then
        call load_column(k - 1, other)
        swapped(k) = abs(wr(k, other)) > abs(wr(k, pivot)) + abs(wi(k, pivot))
        if (swapped(k)) pivot = other
        other = 3 - pivot
      end if
      singular = .not. abs(wr(k, pivot)) + abs(wi(k, pivot)) > tiny(one)
      if (singular) return
      call invert(wr(k, pivot), wi(k, pivot), pr, pi)
      do j = 1, m
        yr = pr*x(k, j, 1) - pi*x(k, j, 2)
        yi = pr*x(k, j, 2) + pi*x(k, j, 1)
        x(k, j, 1) = yr
        x(k, j, 2) = yi
        call subtract_multiple(k - 1, yr, yi, wr(1, pivot), wi(1, pivot), x(1, j, 1), x(1, j, 2))
      end do
      if (k == 1) exit
      tr(k) = pr*wr(k, other) - pi*wi(k, other)
      ti(k) = pr*wi(k, other) + pi*wr(k, other)
      call subtract_multiple(k - 1, tr(k), ti(k), wr(1, pivot), wi(1, pivot), wr(1, other), wi(1, other))
      pivot = other
    end do

    do j = 1, m
      do k = 2, n
        yr = x(k, j, 1) - (tr(k)*x(k - 1, j, 1) - ti(k)*x(k - 1, j, 2))
        yi = x(k, j, 2) - (tr(k)*x(k - 1, j, 2) + ti(k)*x(k - 1, j, 1))
        x(k, j, 1) = merge(x(k - 1, j, 1), yr, swapped(k))
        x(k, j, 2) = merge(x(k - 1, j, 2), yi, swapped(k))
        if (swapped(k)) then
          x(k - 1, j, 1) = yr
          x(k - 1, j, 2) = yi
        end if
      end do
    end do

  contains

    subroutine load_column(column, slot)
      integer, intent(in) :: column, slot !< the column of λE − A, and where it goes

      if (standard) then
        wr(1:column, slot) = -a(1:column, column)
        wi(1:column, slot) = zero
        wr(column, slot) = wr(column, slot) + re
        wi(column, slot) = im
      else
        call combine(column, re, im, a(1, column), e(1, column), wr(1, slot), wi(1, slot))
      end if
      if (column == n) return
      wr(column + 1, slot) = -a(column + 1, column)
      wi(column + 1, slot) = zero
    end subroutine load_column

  end subroutine solve_shifted

  !> w = λ·e − a.
  pure subroutine combine(n, re, im, a, e, wr, wi)
    integer, intent(in) :: n !< the length of the vectors
    real(dp), value :: re, im !< λ
    real(dp), intent(in) :: a(n), e(n) !< the real vectors
    real(dp), intent(out) :: wr(n), wi(n) !< w

    wr = re*e - a
    wi = im*e
  end subroutine combine

  subroutine invert(zr, zi, re, im)
    real(dp), intent(in) :: zr, zi !< z, not zero
    real(dp), intent(out) :: re, im !< 1/z

    real(dp) :: square

    square = zr*zr + zi*zi
    if (square > 1e-290_dp .and. square < 1e290_dp) then
      re = zr/square
      im = -zi/square
    else
      call dladiv(one, zero, zr, zi, re, im)
    end if
  end subroutine invert

  !> G = C·(λE − A)⁻¹·B + D.
  subroutine response_at(standard, n, m, p, a, e, b, c, d, re, im, x, g, singular)
    logical, intent(in) :: standard !< E is the identity, and is not referenced
    integer, intent(in) :: n, m, p !< the numbers of states, inputs and outputs, each at least 1
    real(dp), intent(in) :: a(n, n), e(n, *), b(n, m), c(p, n), d(p, m) !< the model, in Hessenberg form
    real(dp), intent(in) :: re, im !< λ
    real(dp), intent(out) :: x(n, m, 2), g(p, m, 2) !< the real and imaginary parts of (λE − A)⁻¹·B and of G
    logical, intent(out) :: singular !< λ is an eigenvalue, or G overflows

    call dlacpy('A', n, m, b, n, x, n)
    x(:, :, 2) = zero
    call solve_shifted(standard, n, m, a, n, e, n, re, im, x, singular)
    if (singular) return
    g(:, :, 1) = d
    g(:, :, 2) = zero
    call dgemm('N', 'N', p, 2*m, n, one, c, p, x, n, one, g, p)
    singular = .not. all(abs(g) <= huge(one))
  end subroutine response_at

end module hessenberg_response
