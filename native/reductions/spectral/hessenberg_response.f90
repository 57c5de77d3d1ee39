!> The response of a model in Hessenberg form at one point, in O(n²) for each input.
module hessenberg_response
  use lapack, only: dgemm, dlacpy
  use numeric_constants, only: dp, zero, one
  implicit none
  private
  public :: solve_shifted, response_at, count_blank_rows, boundary_point, fill_probe

  interface
    !> Solves (λE − A)·X = B, with A upper Hessenberg and E upper triangular (native/lapack/shifted-hessenberg.c).
    subroutine solve_shifted(standard, n, m, a, lda, e, lde, re, im, x, singular, blank)
      import :: dp
      logical, intent(in) :: standard !< E is the identity, and is not referenced
      integer, intent(in) :: n, m, lda, lde !< the order, at least 1; the columns of B; leading dimensions
      real(dp), intent(in) :: a(lda, *), e(lde, *) !< the pencil
      real(dp), intent(in) :: re, im !< λ
      real(dp), intent(inout) :: x(n, m, 2) !< the real and imaginary parts of B, then of X
      logical, intent(out) :: singular !< a pivot is zero, and X is not computed
      integer, intent(in), optional :: blank(n) !< from `count_blank_rows`
    end subroutine solve_shifted
  end interface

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

  !> How many leading rows of a Hessenberg pencil are zero in column j and in all that follow. A solution skips those, so
  !> that a banded or a block diagonal form costs only what it holds.
  pure subroutine count_blank_rows(standard, n, a, e, blank)
    logical, intent(in) :: standard !< E is the identity, and is not referenced
    integer, intent(in) :: n !< the order
    real(dp), intent(in) :: a(n, n), e(n, *) !< the pencil
    integer, intent(out) :: blank(n) !< for each j

    integer :: i, j, rows

    rows = n
    do j = n, 1, -1
      do i = 1, min(rows, j - 1)
        if (abs(a(i, j)) > zero) exit
        if (standard) cycle
        if (abs(e(i, j)) > zero) exit
      end do
      rows = i - 1
      blank(j) = rows
    end do
  end subroutine count_blank_rows

  !> G = C·(λE − A)⁻¹·B + D.
  subroutine response_at(standard, n, m, p, a, e, b, c, d, re, im, x, g, singular, blank)
    logical, intent(in) :: standard !< E is the identity, and is not referenced
    integer, intent(in) :: n, m, p !< the numbers of states, inputs and outputs, each at least 1
    real(dp), intent(in) :: a(n, n), e(n, *), b(n, m), c(p, n), d(p, m) !< the model, in Hessenberg form
    real(dp), intent(in) :: re, im !< λ
    real(dp), intent(out) :: x(n, m, 2), g(p, m, 2) !< the real and imaginary parts of (λE − A)⁻¹·B and of G
    logical, intent(out) :: singular !< λ is an eigenvalue, or G overflows
    integer, intent(in), optional :: blank(n) !< from `count_blank_rows`

    call dlacpy('A', n, m, b, n, x, n)
    x(:, :, 2) = zero
    call solve_shifted(standard, n, m, a, n, e, n, re, im, x, singular, blank)
    if (singular) return
    g(:, :, 1) = d
    g(:, :, 2) = zero
    call dgemm('N', 'N', p, 2*m, n, one, c, p, x, n, one, g, p)
    singular = .not. all(abs(g) <= huge(one))
  end subroutine response_at

end module hessenberg_response
