!> Separates the spectrum of a regular pencil into two diagonal blocks, and decouples them (Kågström and Van Dooren 1992).
!> Q and Z are multiplied from the right and may have any number of rows, so they can carry Bᵀ and C along.
module spectral_separation
  use coupled_sylvester, only: solve_coupled_sylvester
  use lapack, only: dgemm, dlacpy, dlanv2, dlaset
  use model_forms, only: divide_by_beta, transform_signals
  use numeric_constants, only: dp, zero, one
  use pencil_frames, only: block_of, frame_of, matrix_block, pencil_frame, pertranspose
  use pencil_staircase, only: compress_descriptor, right_staircase, triangularize_stairs
  use rank_revealing, only: rank_rule
  use real_schur_forms, only: matrix_schur_form
  use schur_reordering, only: reorder_schur_form
  use triangular_sylvester, only: solve_schur_sylvester
  implicit none
  private
  public :: split_infinite, reorder_schur, decouple_blocks, order_model, decouple_model, multiply_right

  integer, parameter, public :: schur_failed = 1, reordering_failed = 2, decoupling_failed = 3, not_regular = 4

contains

  !> Splits off the infinite eigenvalues by rank decisions. Their block has a triangular A and a nilpotent triangular E,
  !> and the other block an invertible triangular E.
  subroutine split_infinite(first, n, a, e, q_rows, q, z_rows, z, a_rule, e_rule, stairs, sizes, regular)
    logical, intent(in) :: first !< the infinite block leads; otherwise it trails
    integer, intent(in) :: n, q_rows, z_rows !< the order, and the rows of Q and Z
    real(dp), intent(inout) :: a(n, n), e(n, n), q(q_rows, n), z(z_rows, n) !< the pencil, Q and Z
    type(rank_rule), intent(in) :: a_rule, e_rule !< how ranks are decided in A and in E
    integer, intent(out) :: stairs, sizes(n) !< the diagonal blocks in which E is zero, from the corner inwards
    logical, intent(out) :: regular !< if not, the form is not reached

    if (first) then
      call deflate(q_rows, q, z_rows, z)
    else
      call flip()
      call deflate(z_rows, z, q_rows, q)
      call flip()
    end if

  contains

    subroutine deflate(left_rows, left, right_rows, right)
      integer, intent(in) :: left_rows, right_rows !< the rows of the two transformations
      real(dp), intent(inout) :: left(left_rows, n), right(right_rows, n) !< those of the rows and of the columns

      type(pencil_frame) :: f
      type(matrix_block) :: rest
      integer :: rank, heights(n)

      f = frame_of(n, n, left_rows, right_rows)
      rest = block_of(1, n, 1, n)
      call compress_descriptor(f, a, e, left, right, rest, e_rule, rank)
      call right_staircase(f, a, e, left, right, rest, rank, a_rule, stairs, sizes, heights)
      regular = all(sizes(1:stairs) == heights(1:stairs))
      if (regular) call triangularize_stairs(f, a, e, left, right, stairs, sizes, heights)
    end subroutine deflate

    subroutine flip()
      real(dp), allocatable :: copy(:, :)

      allocate (copy(n, n))
      copy(:, :) = a
      call pertranspose(n, n, copy, n, a, n)
      copy(:, :) = e
      call pertranspose(n, n, copy, n, e, n)
      q = q(:, n:1:-1)
      z = z(:, n:1:-1)
    end subroutine flip

  end subroutine split_infinite

  !> X := X·U.
  subroutine multiply_right(rows, n, x, ldx, u)
    integer, intent(in) :: rows, n, ldx !< the size of X, and its leading dimension
    real(dp), intent(inout) :: x(ldx, *) !< X
    real(dp), intent(in) :: u(n, n) !< U

    real(dp) :: none(1)

    call transform_signals(n, 0, rows, u, n, u, n, none, n, x, ldx)
  end subroutine multiply_right

  !> Moves the selected eigenvalues of a Schur form to its front.
  subroutine reorder_schur(standard, n, selected, a, lda, e, lde, q, ldq, z, ldz, wr, wi, leading, failed)
    logical, intent(in) :: standard !< E is the identity, and neither it nor Q is referenced
    integer, intent(in) :: n, lda, lde, ldq, ldz !< the order and the leading dimensions
    logical, intent(in) :: selected(n) !< for each eigenvalue, in the order of the diagonal
    real(dp), intent(inout) :: a(lda, *), e(lde, *), q(ldq, *), z(ldz, *) !< the pencil, and square Q and Z
    real(dp), intent(inout) :: wr(n), wi(n) !< the eigenvalues
    integer, intent(out) :: leading !< how many are selected
    logical, intent(out) :: failed !< two blocks were too close to be swapped

    real(dp) :: beta(n)

    beta = one
    leading = count(selected)
    call reorder_schur_form(.not. standard, .true., n, selected, a, lda, e, lde, q, ldq, z, ldz, wr, wi, beta, failed)
    if (.not. standard) call divide_by_beta(n, wr, wi, beta)
  end subroutine reorder_schur

  !> Annihilates the block above the diagonal of a Schur form, by [I −L; 0 I] from the left and [I R; 0 I] from the right.
  subroutine decouple_blocks(standard, n, k, a, lda, e, lde, left, right, failed)
    logical, intent(in) :: standard !< E is the identity and is not referenced, and L = R
    integer, intent(in) :: n, k, lda, lde !< the order, that of the first block (0 < k < n), and the leading dimensions
    real(dp), intent(inout) :: a(lda, *), e(lde, *) !< the pencil
    real(dp), intent(out) :: left(k, n - k), right(k, n - k) !< L and R
    logical, intent(out) :: failed !< the blocks have an eigenvalue in common, to working precision

    real(dp) :: factor

    right = -a(1:k, k + 1:n)
    if (standard) then
      call solve_schur_sylvester(k, n - k, a, lda, a(k + 1, k + 1), lda, -one, right, k, factor, failed)
      left = right
    else
      left = -e(1:k, k + 1:n)
      call solve_coupled_sylvester(k, n - k, a, lda, a(k + 1, k + 1), lda, right, k, e, lde, e(k + 1, k + 1), lde, left, k, &
                                   factor, failed)
      e(1:k, k + 1:n) = zero
    end if
    a(1:k, k + 1:n) = zero
    failed = failed .or. factor < one
  end subroutine decouple_blocks

  !> The similarity Uᵀ·A·U, Uᵀ·B, C·U to a real Schur form whose leading eigenvalues lie strictly on one side of α.
  subroutine order_model(discrete, stable, is_schur, n, m, p, alpha, a, lda, b, ldb, c, ldc, leading, u, ldu, wr, wi, status)
    logical, intent(in) :: discrete !< α bounds the moduli, and not the real parts
    logical, intent(in) :: stable !< those below α lead; otherwise those above it
    logical, intent(in) :: is_schur !< A is in real Schur form already
    integer, intent(in) :: n, m, p, lda, ldb, ldc, ldu !< the numbers of states, inputs and outputs; leading dimensions
    real(dp), intent(in) :: alpha !< α
    real(dp), intent(inout) :: a(lda, *), b(ldb, *), c(ldc, *), u(ldu, *) !< the model, and U
    integer, intent(out) :: leading !< the order of the leading block
    real(dp), intent(out) :: wr(n), wi(n) !< the eigenvalues, in the order of the diagonal
    integer, intent(out) :: status !< 0, `schur_failed` or `reordering_failed`

    real(dp) :: measure(n), e(1), q(1), block(2, 2), cosine, sine
    logical :: selected(n), failed
    integer :: k

    leading = 0
    status = 0
    if (n == 0) return
    if (is_schur) then
      call dlaset('A', n, n, zero, one, u, ldu)
      if (n > 2) call dlaset('L', n - 2, n - 2, zero, zero, a(3, 1), lda)
      do k = 1, n
        wr(k) = a(k, k)
      end do
      wi = zero
      do k = 1, n - 1
        if (abs(a(k + 1, k)) <= zero) cycle
        call dlacpy('A', 2, 2, a(k, k), lda, block, 2)
        call dlanv2(block(1, 1), block(1, 2), block(2, 1), block(2, 2), wr(k), wi(k), wr(k + 1), wi(k + 1), cosine, sine)
      end do
    else
      call matrix_schur_form(n, a, lda, u, ldu, wr, wi, status)
      if (status /= 0) status = schur_failed
      if (status /= 0) return
    end if
    measure = wr
    if (discrete) measure = hypot(wr, wi)
    selected = merge(measure < alpha, measure > alpha, stable)
    call reorder_schur(.true., n, selected, a, lda, e, 1, q, 1, u, ldu, wr, wi, leading, failed)
    if (failed) status = reordering_failed
    call transform_signals(n, m, p, u, ldu, u, ldu, b, ldb, c, ldc)
  end subroutine order_model

  !> Continues `order_model` to a block diagonal A.
  subroutine decouple_model(n, k, m, p, a, lda, b, ldb, c, ldc, u, ldu, failed)
    integer, intent(in) :: n, k, m, p !< the numbers of states, of those in the first block, of inputs and of outputs
    integer, intent(in) :: lda, ldb, ldc, ldu !< the leading dimensions
    real(dp), intent(inout) :: a(lda, *), b(ldb, *), c(ldc, *), u(ldu, *) !< the model, and the similarity
    logical, intent(out) :: failed !< the blocks have an eigenvalue in common, to working precision

    real(dp), allocatable :: left(:, :), right(:, :)
    real(dp) :: e(1)

    failed = .false.
    if (k == 0 .or. k == n) return
    allocate (left(k, n - k), right(k, n - k))
    call decouple_blocks(.true., n, k, a, lda, e, 1, left, right, failed)
    if (failed) return
    if (m > 0) call dgemm('N', 'N', k, m, n - k, -one, left, k, b(k + 1, 1), ldb, one, b, ldb)
    call dgemm('N', 'N', p, n - k, k, one, c, ldc, right, k, one, c(1, k + 1), ldc)
    call dgemm('N', 'N', n, n - k, k, one, u, ldu, right, k, one, u(1, k + 1), ldu)
  end subroutine decouple_model

end module spectral_separation
