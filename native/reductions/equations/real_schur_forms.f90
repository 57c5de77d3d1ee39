!> Real Schur forms of matrices and pencils, with LAPACK's workspace taken care of.
module real_schur_forms
  use numeric_constants, only: dp, zero, one, safe_minimum
  use lapack, only: dgees, dgges3, dlag2
  use equation_matrices, only: block_ending_at
  implicit none
  private
  public :: matrix_schur_form, pencil_schur_form, schur_form, diagonal_eigenvalues

contains

  !> The Schur form of a pencil, or of a matrix, for which Q = Z and β = 1.
  subroutine schur_form(general, n, a, e, q, z, alphar, alphai, beta, info)
    logical, intent(in) :: general !< if not, E is the identity and is not touched
    integer, intent(in) :: n !< the order, and every leading dimension
    real(dp), intent(inout) :: a(n, *), e(n, *) !< replaced by Qᵀ·A·Z and Qᵀ·E·Z
    real(dp), intent(out) :: q(n, n), z(n, n) !< orthogonal
    real(dp), intent(out) :: alphar(n), alphai(n), beta(n) !< the eigenvalues
    integer, intent(out) :: info !< positive if the iteration did not converge

    if (general) then
      call pencil_schur_form(.true., n, a, n, e, n, q, n, z, n, alphar, alphai, beta, info)
    else
      call matrix_schur_form(n, a, n, z, n, alphar, alphai, info)
      q = z
      beta = one
    end if
  end subroutine schur_form

  subroutine matrix_schur_form(n, a, lda, u, ldu, wr, wi, info)
    integer, intent(in) :: n, lda, ldu !< the order and the leading dimensions
    real(dp), intent(inout) :: a(lda, *) !< replaced by Uᵀ·A·U
    real(dp), intent(inout) :: u(ldu, *) !< orthogonal, on exit
    real(dp), intent(out) :: wr(n), wi(n) !< the eigenvalues
    integer, intent(out) :: info !< as from DGEES

    real(dp), allocatable :: work(:)
    real(dp) :: wanted(1)
    logical :: unused(1)
    integer :: selected

    info = 0
    if (n == 0) return
    wanted(1) = 64*n
    if (n > 32) call dgees('V', 'N', is_zero, n, a, lda, selected, wr, wi, u, ldu, wanted, -1, unused, info)
    allocate (work(int(wanted(1))))
    call dgees('V', 'N', is_zero, n, a, lda, selected, wr, wi, u, ldu, work, size(work), unused, info)
    if (info == 0 .and. .not. (is_finite(n, wr) .and. is_finite(n, wi))) info = n
  end subroutine matrix_schur_form

  subroutine pencil_schur_form(want_q, n, a, lda, e, lde, q, ldq, z, ldz, alphar, alphai, beta, info)
    logical, intent(in) :: want_q !< if not, Q is not touched
    integer, intent(in) :: n, lda, lde, ldq, ldz !< the order and the leading dimensions
    real(dp), intent(inout) :: a(lda, *), e(lde, *) !< replaced by Qᵀ·A·Z and Qᵀ·E·Z
    real(dp), intent(inout) :: q(ldq, *), z(ldz, *) !< orthogonal, on exit
    real(dp), intent(out) :: alphar(n), alphai(n), beta(n) !< the eigenvalues
    integer, intent(out) :: info !< as from DGGES3

    real(dp), allocatable :: work(:)
    real(dp) :: wanted(1)
    logical :: unused(1)
    integer :: selected
    character :: job

    info = 0
    if (n == 0) return
    job = merge('V', 'N', want_q)
    call dgges3(job, 'V', 'N', is_indefinite, n, a, lda, e, lde, selected, alphar, alphai, beta, &
                q, ldq, z, ldz, wanted, -1, unused, info)
    allocate (work(int(wanted(1))))
    call dgges3(job, 'V', 'N', is_indefinite, n, a, lda, e, lde, selected, alphar, alphai, beta, &
                q, ldq, z, ldz, work, size(work), unused, info)
    if (info == 0 .and. .not. (is_finite(n, alphar) .and. is_finite(n, alphai) .and. is_finite(n, beta))) info = n
  end subroutine pencil_schur_form

  !> Entries near overflow can make a driver's eigenvalues overflow, which counts as a failure of its iteration.
  pure logical function is_finite(n, values)
    integer, intent(in) :: n !< the number of values
    real(dp), intent(in) :: values(n) !< may hold NaN

    is_finite = count(abs(values) <= huge(one)) == n
  end function is_finite

  !> The eigenvalues of a pencil that is in Schur form already.
  subroutine diagonal_eigenvalues(general, n, a, lda, e, lde, alphar, alphai, beta, real_pair)
    logical, intent(in) :: general !< if not, E is the identity and is not read
    integer, intent(in) :: n, lda, lde !< the order and the leading dimensions
    real(dp), intent(in) :: a(lda, *), e(lde, *) !< quasi-triangular and triangular
    real(dp), intent(out) :: alphar(n), alphai(n), beta(n) !< the eigenvalues
    logical, intent(out) :: real_pair !< whether a 2×2 block has real ones

    real(dp) :: block(2, 2)
    integer :: k

    real_pair = .false.
    block = zero
    block(1, 1) = one
    block(2, 2) = one
    do k = 1, n
      if (block_ending_at(k, a, lda) == 1) then
        alphar(k) = a(k, k)
        alphai(k) = zero
        beta(k) = one
        if (general) beta(k) = e(k, k)
      else
        if (general) block = e(k - 1:k, k - 1:k)
        call dlag2(a(k - 1, k - 1), lda, block, 2, safe_minimum, beta(k - 1), beta(k), alphar(k - 1), alphar(k), alphai(k - 1))
        alphai(k) = -alphai(k - 1)
        if (alphai(k - 1) <= zero) real_pair = .true.
      end if
    end do
  end subroutine diagonal_eigenvalues

  !> The drivers take a selector even where they do not sort.
  logical function is_zero(re, im)
    real(dp), intent(in) :: re, im !< an eigenvalue

    is_zero = abs(re) + abs(im) <= zero
  end function is_zero

  logical function is_indefinite(re, im, beta)
    real(dp), intent(in) :: re, im, beta !< an eigenvalue

    is_indefinite = is_zero(re, im) .and. abs(beta) <= zero
  end function is_indefinite

end module real_schur_forms
