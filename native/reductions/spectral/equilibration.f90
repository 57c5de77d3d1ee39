!> What EQUIL = 'S' stands for in the routines for norms and model reduction.
module equilibration
  use numeric_constants, only: dp, eps
  use pencil_frames, only: frobenius_norm
  use balancing_routines, only: tb01id, tg01ad
  implicit none
  private
  public :: equilibrate_model

contains

  !> Scales the states, and for a general E the equations, without changing the transfer function matrix.
  subroutine equilibrate_model(standard, n, m, p, a, lda, e, lde, b, ldb, c, ldc)
    logical, intent(in) :: standard !< E is the identity, and is not referenced
    integer, intent(in) :: n, m, p, lda, lde, ldb, ldc !< the numbers of states, inputs and outputs; leading dimensions
    real(dp), intent(inout) :: a(lda, *), e(lde, *), b(ldb, *), c(ldc, *) !< the model

    real(dp) :: left(n), right(n), work(6*n), reduction, noise
    integer :: info

    if (standard) then
      reduction = 100
      call tb01id('A', n, m, p, reduction, a, lda, b, ldb, c, ldc, right, info)
    else
      noise = eps*min(frobenius_norm(n, n, a, lda), frobenius_norm(n, n, e, lde))
      call tg01ad('A', n, n, m, p, noise, a, lda, e, lde, b, ldb, c, ldc, left, right, work, info)
    end if
  end subroutine equilibrate_model

end module equilibration
