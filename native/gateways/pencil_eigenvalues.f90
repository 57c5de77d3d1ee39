!> The eigenvalues of A − λE: `find_eigenvalues`, for callers outside the core.
subroutine pencil_eigenvalues(standard, prescale, n, a, e, wr, wi, info)
  use numeric_constants, only: dp
  use pencil_spectra, only: find_eigenvalues
  implicit none
  logical, intent(in) :: standard !< E is the identity, and is not referenced
  logical, intent(in) :: prescale !< a matrix is scaled as a model is
  integer, intent(in) :: n !< the order
  real(dp), intent(in) :: a(n, n), e(n, *) !< the pencil
  real(dp), intent(out) :: wr(n), wi(n) !< the eigenvalues; the largest real number stands for infinity
  integer, intent(out) :: info !< 1 if the iteration did not converge

  logical :: failed

  call find_eigenvalues(standard, prescale, n, a, n, e, n, wr, wi, failed)
  info = merge(1, 0, failed)
end subroutine pencil_eigenvalues
