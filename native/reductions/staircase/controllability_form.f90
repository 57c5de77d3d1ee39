!> The controllability staircase form of (A − λE, B), with E upper triangular or the identity (Varga 1990):
!>
!>   Qᵀ·[B | A − λE]·Z = [Bc | Ac − λEc  *; 0 | 0  Anc − λEnc],
!>
!> where [Bc Ac] is block upper triangular, with diagonal blocks of full row rank.
module controllability_form
  use numeric_constants, only: dp, zero
  use pencil_frames, only: pencil_frame, frame_of, block_of, copy_matrix
  use rank_revealing, only: rank_rule
  use reflectors, only: factor_qr, reflect_rows, reflect_columns
  use staircase_steps, only: start_backlog, finish_backlog, compress_stair
  implicit none
  private
  public :: controllability_staircase, triangularize_descriptor, is_upper_triangular

contains

  pure logical function is_upper_triangular(n, x, ldx)
    integer, intent(in) :: n, ldx !< the order of x, and its leading dimension
    real(dp), intent(in) :: x(ldx, *) !< the matrix

    integer :: j

    is_upper_triangular = .false.
    do j = 1, n - 1
      if (any(abs(x(j + 1:n, j)) > zero)) return
    end do
    is_upper_triangular = .true.
  end function is_upper_triangular

  !> Makes e(1:k, 1:k) upper triangular by reflectors on the first k rows of the system.
  subroutine triangularize_descriptor(n, k, m, a, lda, e, lde, b, ldb, q_rows, q, ldq)
    integer, intent(in) :: n, k, m !< the order, the order of the leading part, and the number of inputs
    integer, intent(in) :: lda, lde, ldb, ldq !< the leading dimensions
    real(dp), intent(inout) :: a(lda, *), e(lde, *), b(ldb, *) !< the system
    integer, intent(in) :: q_rows !< the rows of q, or 0 if it is not wanted
    real(dp), intent(inout) :: q(ldq, *) !< updated

    real(dp) :: tau(k)

    if (is_upper_triangular(k, e, lde)) return
    call factor_qr(k, n, e, lde, tau)
    call reflect_rows(k, n, k, e, lde, tau, a, lda)
    call reflect_rows(k, m, k, e, lde, tau, b, ldb)
    call reflect_columns(q_rows, k, k, e, lde, tau, q, ldq)
    call clear_reflectors(k, e, lde)
  end subroutine triangularize_descriptor

  pure subroutine clear_reflectors(n, x, ldx)
    integer, intent(in) :: n, ldx !< the order of x, and its leading dimension
    real(dp), intent(inout) :: x(ldx, *) !< a QR factorization, then R alone

    integer :: j

    do j = 1, n - 1
      x(j + 1:n, j) = zero
    end do
  end subroutine clear_reflectors

  !> Reduces the leading k × k part of the pencil. Below it, b and the first k columns of a and e are zero.
  subroutine controllability_staircase(standard, n, k, m, p, a, lda, e, lde, b, ldb, c, ldc, q_rows, q, ldq, z_rows, z, ldz, &
                                       b_rule, a_rule, ncont, stairs, sizes, tentative)
    logical, intent(in) :: standard !< E = I: e and q are not referenced, and Q = Z
    integer, intent(in) :: n, k, m, p !< the order, the order of the leading part, and the numbers of inputs and outputs
    integer, intent(in) :: lda, lde, ldb, ldc, ldq, ldz !< the leading dimensions
    real(dp), intent(inout) :: a(lda, *), b(ldb, *), c(ldc, *) !< the system
    real(dp), intent(inout) :: e(lde, *) !< its leading part becomes upper triangular
    integer, intent(in) :: q_rows, z_rows !< the rows of q and z, or 0 for one that is not wanted
    real(dp), intent(inout) :: q(ldq, *), z(ldz, *) !< updated
    type(rank_rule), intent(in) :: b_rule, a_rule !< how to decide on B, and on the blocks of A
    integer, intent(out) :: ncont, stairs !< the order of the controllable part, and the number of stairs
    integer, intent(out) :: sizes(*) !< the rows of each stair
    logical, intent(in), optional :: tentative !< if all is controllable, a and b get only their stairs right, and the rest is kept

    type(pencil_frame) :: f
    type(rank_rule) :: rule
    real(dp), allocatable :: pencil_a(:, :), pencil_e(:, :), left(:, :), right(:, :), backlog(:), v(:, :)
    real(dp) :: tau(k)
    integer :: first, rank
    logical :: may_undo, reflects

    ncont = 0
    stairs = 0
    if (k == 0) return
    may_undo = .false.
    if (present(tentative)) may_undo = tentative
    ! C is transformed as Z is, so it rides below Z.
    f = frame_of(k, m + n, merge(0, q_rows, standard), z_rows + p, standard)
    allocate (pencil_a(k, m + n), pencil_e(k, merge(0, m + n, standard)), left(f%q_rows, k), right(f%z_rows, m + k))
    pencil_a(:, 1:m) = b(1:k, 1:m)
    call copy_matrix(k, n, a, lda, pencil_a(1, m + 1), k)
    if (.not. standard) call copy_matrix(k, n, e, lde, pencil_e(1, m + 1), k)
    call copy_matrix(f%q_rows, k, q, ldq, left, f%q_rows)
    if (z_rows > 0) right(1:z_rows, m + 1:) = z(1:z_rows, 1:k)
    if (p > 0) right(z_rows + 1:, m + 1:) = c(1:p, 1:k)

    reflects = .not. standard
    if (reflects) reflects = .not. is_upper_triangular(k, e, lde)
    if (reflects) then
      call factor_qr(k, n, pencil_e(1, m + 1), k, tau)
      call reflect_rows(k, m + n, k, pencil_e(1, m + 1), k, tau, pencil_a, k)
      if (f%q_rows > 0) then
        allocate (v(k, k))
        call copy_matrix(k, k, pencil_e(1, m + 1), k, v, k)
        if (.not. may_undo) call reflect_columns(q_rows, k, k, v, k, tau, left, q_rows)
      end if
      call clear_reflectors(k, pencil_e(1, m + 1), k)
    end if

    call start_backlog(f, m, may_undo, backlog)
    first = 1
    rule = b_rule
    do while (ncont < k)
      call compress_stair(f, pencil_a, pencil_e, left, right, block_of(ncont + 1, k, first, m + ncont), first, m + ncont + 1, &
                          rule, rank, backlog)
      if (rank == 0) exit
      stairs = stairs + 1
      sizes(stairs) = rank
      first = m + ncont + 1
      ncont = ncont + rank
      rule = a_rule
    end do
    if (may_undo .and. ncont == k) then
      b(1:k, 1:m) = pencil_a(:, 1:m)
      call copy_matrix(k, k, pencil_a(1, m + 1), k, a, lda)
      return
    end if
    if (may_undo .and. allocated(v)) call reflect_columns(q_rows, k, k, v, k, tau, left, q_rows)
    call finish_backlog(f, pencil_a, pencil_e, left, right, backlog)

    b(1:k, 1:m) = pencil_a(:, 1:m)
    call copy_matrix(k, n, pencil_a(1, m + 1), k, a, lda)
    if (.not. standard) call copy_matrix(k, n, pencil_e(1, m + 1), k, e, lde)
    call copy_matrix(f%q_rows, k, left, f%q_rows, q, ldq)
    if (z_rows > 0) z(1:z_rows, 1:k) = right(1:z_rows, m + 1:)
    if (p > 0) c(1:p, 1:k) = right(z_rows + 1:, m + 1:)
  end subroutine controllability_staircase

end module controllability_form
