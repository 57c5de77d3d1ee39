!> Back substitution for A·X·Pᵀ + E·X·Qᵀ = C, where A − λE is in generalized real Schur form and X has one or two
!> columns. Every triangular Lyapunov, Stein and Sylvester equation is a sequence of these.
module block_substitution
  use numeric_constants, only: dp
  implicit none
  private
  public :: substitute_columns

  ! native/lapack/block-substitution.c
  interface
    !> Solves (A·X + AX₀)·Pᵀ + (E·X + EX₀)·Qᵀ = C, and gives the two sums in brackets as well.
    subroutine substitute_columns(general, m, w, a, e, ld, p, q, norms, c, ldc, ax, ex, ldx, perturbed)
      import :: dp
      logical, intent(in) :: general !< if not, E is the identity and is not read
      integer, intent(in) :: m, w, ld, ldc, ldx !< X is m×w with w ≤ 2; the leading dimensions
      real(dp), intent(in) :: a(ld, *), e(ld, *) !< quasi-triangular and triangular, with zeros below
      real(dp), intent(in) :: p(2, 2), q(2, 2) !< w×w
      real(dp), intent(in) :: norms(4) !< the entries of A, E, P and Q are uncertain by ε times these
      real(dp), intent(inout) :: c(ldc, *) !< C, then X
      real(dp), intent(inout) :: ax(ldx, *), ex(ldx, *) !< AX₀ and EX₀, then the sums
      logical, intent(inout) :: perturbed !< set if a pivot was below its uncertainty, and was raised to it
    end subroutine substitute_columns
  end interface

end module block_substitution
