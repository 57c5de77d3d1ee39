!> The frequency response G = C·H⁻¹·B with H = freq·I − A, from the Hessenberg form of A (Laub 1981). The form is
!> returned, so that further frequencies take O(n²) each.
subroutine tb05ad(baleig, inita, n, m, p, freq, a, lda, b, ldb, c, ldc, rcond, g, ldg, evre, evim, hinvb, ldhinv, iwork, &
                  dwork, ldwork, zwork, lzwork, info)
  use hessenberg_response, only: solve_shifted
  use lapack, only: dgemm, lsame, xerbla
  use model_forms, only: balance_model, hessenberg_eigenvalues, reduce_to_hessenberg
  use numeric_constants, only: dp, unit_roundoff, zero, one
  use shifted_condition, only: reciprocal_condition
  implicit none
  !> 'N' nothing more, 'C' the condition number; with inita = 'G' also 'B' or 'E' balancing and eigenvalues, and 'A' all
  character, intent(in) :: baleig
  character, intent(in) :: inita !< A is 'G' general, or 'H' upper Hessenberg
  integer, intent(in) :: n, m, p !< the numbers of states, inputs and outputs
  complex(dp), intent(in) :: freq(1) !< the point at which G is wanted; the callers pass complex numbers as arrays
  integer, intent(in) :: lda, ldb, ldc, ldg, ldhinv, ldwork, lzwork !< the leading dimensions, and the lengths of the workspaces
  real(dp), intent(inout) :: a(lda, *), b(ldb, *), c(ldc, *) !< the model, then its Hessenberg form
  real(dp), intent(out) :: rcond !< an estimate of the reciprocal condition number of H in the 1-norm
  complex(dp), intent(out) :: g(ldg, *) !< G
  real(dp), intent(out) :: evre(*), evim(*) !< the eigenvalues of A
  complex(dp), intent(out) :: hinvb(ldhinv, *) !< H⁻¹·B
  integer, intent(inout) :: iwork(*) !< not referenced
  real(dp), intent(out) :: dwork(*) !< dwork(1) is the least ldwork that the calling sequence allows
  complex(dp), intent(inout) :: zwork(*) !< not referenced
  integer, intent(out) :: info !< 1 the eigenvalues did not converge, but G is there; 2 H is singular to working precision

  real(dp), allocatable :: x(:, :, :), y(:, :, :)
  real(dp) :: e(1)
  logical :: general, balanced, estimated, failed

  general = lsame(inita, 'G')
  balanced = lsame(baleig, 'B') .or. lsame(baleig, 'E') .or. lsame(baleig, 'A')
  estimated = lsame(baleig, 'C') .or. lsame(baleig, 'A')
  info = 0
  if (lzwork < 1) info = -24
  if (ldwork < 1) info = -22
  if (ldhinv < max(1, n)) info = -19
  if (ldg < max(1, p)) info = -15
  if (ldc < max(1, p)) info = -12
  if (ldb < max(1, n)) info = -10
  if (lda < max(1, n)) info = -8
  if (p < 0) info = -5
  if (m < 0) info = -4
  if (n < 0) info = -3
  if (.not. (general .or. lsame(inita, 'H'))) info = -2
  if (.not. (balanced .or. estimated .or. lsame(baleig, 'N'))) info = -1
  if (info /= 0) then
    call xerbla('TB05AD', -info)
    return
  end if

  iwork(1:0) = 0
  zwork(1:0) = zero
  dwork(1) = one
  rcond = one
  g(1:p, 1:m) = zero
  if (n == 0) return
  if (general) then
    if (balanced) call balance_model(n, m, p, a, lda, b, ldb, c, ldc)
    call reduce_to_hessenberg(.true., n, m, p, a, lda, e, 1, b, ldb, c, ldc)
    failed = .false.
    if (balanced) call hessenberg_eigenvalues(.true., n, a, lda, e, 1, evre, evim, failed)
    if (failed) info = 1
  end if

  allocate (x(n, m, 2), y(max(1, p), m, 2))
  x(:, :, 1) = b(1:n, 1:m)
  x(:, :, 2) = zero
  call solve_shifted(.true., n, m, a, lda, e, 1, real(freq(1), dp), aimag(freq(1)), x, failed)
  if (estimated) rcond = reciprocal_condition(n, a, lda, real(freq(1), dp), aimag(freq(1)))
  if (failed .or. rcond < unit_roundoff .or. .not. all(abs(x) <= huge(one))) info = 2
  if (info == 2) return
  call dgemm('N', 'N', p, 2*m, n, one, c, ldc, x, n, zero, y, max(1, p))
  hinvb(1:n, 1:m) = cmplx(x(:, :, 1), x(:, :, 2), dp)
  g(1:p, 1:m) = cmplx(y(1:p, :, 1), y(1:p, :, 2), dp)
end subroutine tb05ad
