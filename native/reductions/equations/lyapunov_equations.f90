!> Lyapunov and Stein equations for a pencil that is given by its Schur form Qᵀ·(A − λE)·Z (Bartels and Stewart 1972;
!> Penzl 1998). With E = I, Q and Z are the same.
!>
!>                 continuous                  discrete
!>   plain         AᵀXE + EᵀXA = scale·C       AᵀXA − EᵀXE = scale·C
!>   transposed    AXEᵀ + EXAᵀ = scale·C       AXAᵀ − EXEᵀ = scale·C
module lyapunov_equations
  use numeric_constants, only: dp, zero, one, eps
  use lapack, only: dgemm, dlacn2, dtrmm
  use equation_matrices, only: copy_transposed, symmetrize, transform_both_sides
  use lyapunov_factors, only: factor_unstable, solve_for_factor, triangular_factor
  use triangular_sylvester, only: solve_triangular_equation
  implicit none
  private
  public :: solve_lyapunov, solve_lyapunov_factor, estimate_separation, error_bound

contains

  subroutine solve_lyapunov(discrete, general, transposed, n, a, lda, e, lde, q, ldq, z, ldz, c, ldc, scale, perturbed)
    logical, intent(in) :: discrete, transposed !< which equation
    logical, intent(in) :: general !< if not, E is the identity and is not read
    integer, intent(in) :: n, lda, lde, ldq, ldz, ldc !< the order and the leading dimensions
    real(dp), intent(in) :: a(lda, *), e(lde, *), q(ldq, *), z(ldz, *) !< the Schur form
    real(dp), intent(inout) :: c(ldc, *) !< the symmetric C, then X
    real(dp), intent(out) :: scale !< at most 1, against overflow
    logical, intent(out) :: perturbed !< whether the equation is singular to working precision

    if (transposed) then
      call solve_between(q, ldq, z, ldz)
    else
      call solve_between(z, ldz, q, ldq)
    end if

  contains

    subroutine solve_between(into, ld_into, back, ld_back)
      integer, intent(in) :: ld_into, ld_back !< the leading dimensions
      real(dp), intent(in) :: into(ld_into, *), back(ld_back, *) !< the transformations of C and of X

      call transform_both_sides(.false., n, n, into, ld_into, into, ld_into, c, ldc)
      call symmetrize(n, c, ldc)
      call solve_triangular_equation(discrete, general, .not. transposed, .not. transposed, .true., n, n, &
                                     a, lda, e, lde, a, lda, e, lde, c, ldc, scale, perturbed)
      call transform_both_sides(.true., n, n, back, ld_back, back, ld_back, c, ldc)
      call symmetrize(n, c, ldc)
    end subroutine solve_between

  end subroutine solve_lyapunov

  !> The triangular U with X = UᵀU for C = −BᵀB, or in the transposed equations X = UUᵀ for C = −BBᵀ.
  subroutine solve_lyapunov_factor(discrete, general, transposed, n, m, a, lda, e, lde, q, ldq, z, ldz, b, ldb, scale, status)
    logical, intent(in) :: discrete, transposed !< which equation
    logical, intent(in) :: general !< if not, E is the identity and is not read
    integer, intent(in) :: n, m, lda, lde, ldq, ldz, ldb !< B is m×n, or transposed n×m; the leading dimensions
    real(dp), intent(in) :: a(lda, *), e(lde, *), q(ldq, *), z(ldz, *) !< the Schur form
    real(dp), intent(inout) :: b(ldb, *) !< B, then the n×n factor U
    real(dp), intent(out) :: scale !< at most 1; it multiplies B
    integer, intent(out) :: status !< as from `solve_for_factor`

    real(dp), allocatable :: rotated(:), u(:, :), full(:, :)
    integer :: rows

    scale = one
    status = 0
    if (n == 0) return
    rows = merge(n, max(1, m), transposed)
    allocate (rotated(n*max(1, m)), u(n, n), full(n, n))
    if (transposed) then
      call dgemm('T', 'N', n, m, n, one, q, ldq, b, ldb, zero, rotated, rows)
    else
      call dgemm('N', 'N', m, n, n, one, b, ldb, z, ldz, zero, rotated, rows)
    end if
    call solve_for_factor(discrete, general, transposed, n, m, a, lda, e, lde, rotated, rows, u, n, scale, status)
    if (status == factor_unstable) return
    if (transposed) then
      full(:, :) = z(1:n, 1:n)
    else
      call copy_transposed(n, n, q, ldq, full, n)
    end if
    call dtrmm(merge('R', 'L', transposed), 'U', 'N', 'N', n, n, one, u, n, full, n)
    call triangular_factor(transposed, n, n, full, n, b, ldb)
  end subroutine solve_lyapunov_factor

  !> The reciprocal of Higham's estimate of the 1-norm of the inverse of the Lyapunov operator in Schur form.
  subroutine estimate_separation(discrete, general, transposed, n, a, lda, e, lde, separation, perturbed)
    logical, intent(in) :: discrete, transposed !< which equation
    logical, intent(in) :: general !< if not, E is the identity and is not read
    integer, intent(in) :: n, lda, lde !< the order, above 0, and the leading dimensions
    real(dp), intent(in) :: a(lda, *), e(lde, *) !< the Schur form
    real(dp), intent(out) :: separation !< the estimate
    logical, intent(out) :: perturbed !< whether the equation is singular to working precision

    real(dp), allocatable :: x(:), previous(:)
    integer, allocatable :: signs(:)
    real(dp) :: norm, scale
    integer :: request, state(3)
    logical :: flipped

    allocate (x(n*n), previous(n*n), signs(n*n))
    perturbed = .false.
    separation = zero
    norm = zero
    request = 0
    ! DLACN2 asks for at most eleven solutions.
    call dlacn2(n*n, previous, x, signs, norm, request, state)
    do while (request /= 0)
      flipped = transposed .neqv. request == 1
      call solve_triangular_equation(discrete, general, flipped, flipped, .false., n, n, a, lda, e, lde, a, lda, e, lde, &
                                     x, n, scale, perturbed)
      if (scale < one) return
      call dlacn2(n*n, previous, x, signs, norm, request, state)
    end do
    separation = one/norm
  end subroutine estimate_separation

  !> The bound ε·norm/separation on the relative error of a solution, or the largest number where there is none.
  pure real(dp) function error_bound(norm, separation)
    real(dp), intent(in) :: norm, separation !< of the Lyapunov operator

    error_bound = huge(one)
    if (separation > zero .and. norm <= huge(one)) error_bound = min(error_bound, eps*norm/separation)
  end function error_bound

end module lyapunov_equations
