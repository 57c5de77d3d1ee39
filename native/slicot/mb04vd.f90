!> Splits the column indices and the infinite elementary divisors off a pencil sE − A whose E is in column echelon form:
!> Qᵀ·(sE − A)·Z = [sE(eps, inf) − A(eps, inf) X; 0 sE(r) − A(r)], with a staircase at the top left
!> (Beelen and Van Dooren 1988).
subroutine mb04vd(mode, jobq, jobz, m, n, ranke, a, lda, e, lde, q, ldq, z, ldz, istair, nblcks, nblcki, imuk, inuk, imuk0, &
                  mnei, tol, iwork, info)
  use numeric_constants, only: dp, zero, unit_roundoff
  use lapack, only: dlange, lsame, xerbla
  use pencil_arguments, only: is_factor_mode, factor_rows, load_factor
  use pencil_frames, only: pencil_frame, matrix_block, frame_of, block_of, copy_matrix, flip_pencil
  use pencil_rotations, only: rotate_to_upper
  use pencil_staircase, only: right_staircase, separate_infinite, triangularize_stairs
  use rank_revealing, only: element_rule
  implicit none
  character, intent(in) :: mode !< 'B': the staircase; 'T': with triangular stairs; 'S': with the infinite part separated too
  character, intent(in) :: jobq, jobz !< 'N': not wanted; 'I': start from the identity; 'U': update
  integer, intent(in) :: m, n, ranke !< the size of the pencil, and the rank of E
  integer, intent(in) :: lda, lde, ldq, ldz !< the leading dimensions
  real(dp), intent(inout) :: a(lda, *), e(lde, *) !< the pencil
  real(dp), intent(inout) :: q(ldq, *), z(ldz, *) !< the transformations
  integer, intent(inout) :: istair(*) !< ± the column in which each row of E starts, as MB04UD gives it
  integer, intent(out) :: nblcks, imuk(*), inuk(*) !< the number of stairs, and their columns and rows
  integer, intent(out) :: nblcki, imuk0(*) !< for 'S', the infinite part's diagonal blocks, the largest first
  integer, intent(out) :: mnei(*) !< the rows and columns of the staircase, and for 'S' the order of the infinite part
  real(dp), intent(in) :: tol !< entries up to it are zero; 0 or less for 2⁻⁵³ times the largest entry of A and E
  integer, intent(out) :: iwork(*) !< not used
  integer, intent(out) :: info !< −i if argument i is illegal

  real(dp), allocatable :: pencil_a(:, :), pencil_e(:, :), left(:, :), right(:, :)
  real(dp) :: bound, unused(1)
  type(pencil_frame) :: f
  type(matrix_block) :: window
  integer :: i

  info = 0
  if (ldz < max(1, factor_rows(jobz, n))) info = -14
  if (ldq < max(1, factor_rows(jobq, m))) info = -12
  if (lde < max(1, m)) info = -10
  if (lda < max(1, m)) info = -8
  if (ranke < 0 .or. ranke > min(m, n)) info = -6
  if (n < 0) info = -5
  if (m < 0) info = -4
  if (.not. is_factor_mode(jobz)) info = -3
  if (.not. is_factor_mode(jobq)) info = -2
  if (.not. (lsame(mode, 'B') .or. lsame(mode, 'T') .or. lsame(mode, 'S'))) info = -1
  if (info /= 0) then
    call xerbla('MB04VD', -info)
    return
  end if
  if (n > 0) iwork(1) = 0
  bound = tol
  if (tol <= zero) bound = unit_roundoff*max(dlange('M', m, n, a, lda, unused), dlange('M', m, n, e, lde, unused))

  f = frame_of(m, n, factor_rows(jobq, m), factor_rows(jobz, n))
  allocate (pencil_a(m, n), pencil_e(m, n), left(f%q_rows, m), right(f%z_rows, n))
  call copy_matrix(m, n, a, lda, pencil_a, m)
  call copy_matrix(m, n, e, lde, pencil_e, m)
  do i = 1, m
    pencil_e(i, 1:min(n, max(n - ranke, abs(istair(i)) - 1))) = zero
  end do
  call load_factor(jobq, m, q, ldq, left, m)
  call load_factor(jobz, n, z, ldz, right, n)

  window = block_of(1, m, 1, n)
  if (ranke < n .and. any(istair(1:ranke) < 0)) then
    call rotate_to_upper(f, pencil_e, pencil_a, left, block_of(1, m, n - ranke + 1, n), 1, 1)
  end if
  call right_staircase(f, pencil_a, pencil_e, left, right, window, ranke, element_rule(bound), nblcks, imuk, inuk)
  nblcki = 0
  if (lsame(mode, 'S')) call separate_infinite(f, pencil_a, pencil_e, left, right, 1, 1, nblcks, imuk, inuk, nblcki, imuk0)
  if (.not. lsame(mode, 'B')) call triangularize_stairs(f, pencil_a, pencil_e, left, right, nblcks, imuk, inuk)
  mnei(1) = sum(inuk(1:nblcks))
  mnei(2) = sum(imuk(1:nblcks))
  mnei(3) = sum(imuk0(1:nblcki))
  if (any(imuk0(2:nblcki) < imuk0(1:nblcki - 1))) call reverse_infinite_blocks()
  ! SLICOT reports an E of full column rank as one empty stair.
  if (nblcks == 0 .and. n > 0 .and. .not. lsame(mode, 'S')) then
    nblcks = 1
    imuk(1) = 0
    inuk(1) = 0
  end if

  call copy_matrix(m, n, pencil_a, m, a, lda)
  call copy_matrix(m, n, pencil_e, m, e, lde)
  call copy_matrix(f%q_rows, m, left, m, q, ldq)
  call copy_matrix(f%z_rows, n, right, n, z, ldz)
contains
  !> The separation leaves the largest block last. Run on the pertransposed infinite part, it puts that block first.
  subroutine reverse_infinite_blocks()
    integer :: mu(n), nu(n), stairs

    stairs = nblcki
    mu(1:stairs) = imuk0(1:stairs)
    nu(1:stairs) = imuk0(1:stairs)
    call flip_pencil(f, pencil_a, pencil_e, left, right)
    call separate_infinite(f, pencil_a, pencil_e, right, left, n - window%left + 2, m - window%top + 2, stairs, mu, nu, &
                           nblcki, imuk0)
    call flip_pencil(f, pencil_a, pencil_e, right, left)
  end subroutine reverse_infinite_blocks
end subroutine mb04vd
