!> The real Schur form of A − λE from a basis whose leading columns span its deflating subspaces. It is accepted if what that
!> leaves below the form is within the rounding errors of the QZ algorithm.
subroutine schur_from_basis(standard, n, a, e, q, z, alphar, alphai, beta, accepted)
  use equation_matrices, only: transform_both_sides
  use lapack, only: dgemm, dgeqrf, dlaqr0, dlaqz0, dlaset, dnrm2, dorgqr
  use model_forms, only: workspace_for
  use pencil_frames, only: frobenius_norm
  use numeric_constants, only: dp, eps, zero, one
  implicit none
  logical, intent(in) :: standard !< E is the identity and Q is Z; neither is referenced, nor is β
  integer, intent(in) :: n !< the order, at least 3
  real(dp), intent(inout) :: a(n, n), e(n, *) !< the pencil, of ordinary size; then its Schur form
  real(dp), intent(out) :: q(n, *) !< Q
  real(dp), intent(inout) :: z(n, n) !< the basis, then Z
  real(dp), intent(out) :: alphar(n), alphai(n), beta(n) !< the eigenvalues
  logical, intent(out) :: accepted !< if not, the results are of no use

  real(dp), allocatable :: work(:)
  real(dp) :: tau(n), dropped(n), noise
  integer :: j, first, info

  allocate (work(workspace_for(n)))
  noise = n*eps*frobenius_norm(n, n, a, n)
  call dgeqrf(n, n, z, n, tau, work, size(work), info)
  call dorgqr(n, n, n, z, n, tau, work, size(work), info)
  if (standard) then
    call transform_both_sides(.false., n, n, z, n, z, n, a, n)
  else
    call dgemm('N', 'N', n, n, n, one, e, n, z, n, zero, q, n)
    call dgeqrf(n, n, q, n, tau, work, size(work), info)
    e(:, 1:n) = q(:, 1:n)
    call dlaset('L', n - 1, n - 1, zero, zero, e(2, 1), n)
    call dorgqr(n, n, n, q, n, tau, work, size(work), info)
    call transform_both_sides(.false., n, n, q, n, z, n, a, n)
  end if
  do j = 1, n - 1
    first = merge(j + 1, j + 2, abs(a(j + 1, j)) <= noise)
    dropped(j) = dnrm2(n - first + 1, a(min(first, n), j), 1)
    a(first:n, j) = zero
  end do
  accepted = dnrm2(n - 1, dropped, 1) <= noise
  if (.not. accepted) return
  ! The iteration has only the blocks of order 2 left to standardize.
  if (standard) then
    call dlaqr0(.true., .true., n, 1, n, a, n, alphar, alphai, 1, n, z, n, work, size(work), info)
  else
    call dlaqz0('S', 'V', 'V', n, 1, n, a, n, e, n, alphar, alphai, beta, q, n, z, n, work, size(work), 0, info)
  end if
  accepted = info == 0
end subroutine schur_from_basis
