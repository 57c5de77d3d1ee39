!> Orthogonal changes of coordinates Qᵀ·(A − λE)·Z, Qᵀ·B, C·Z of a descriptor system, to one of these forms:
!>   'C'  the controllability staircase, with E upper triangular. With two groups of inputs, B = [B1 B2], the stairs belong
!>        to them in turn: stair k > 2 compresses the columns of A that stair k − 2 has reached (Varga 2004).
!>   'S'  the SVD-like form: E = diag(E11, 0) and A22 = diag(Ar, 0), with E11 and Ar triangular and invertible.
!>   'H'  A upper Hessenberg and E upper triangular.
subroutine sl_gstra(job, standard, fast, n, m, p, groups, m1, a, lda, e, lde, b, ldb, c, ldc, q_rows, q, ldq, z, ldz, bounds, &
                    blocks, sizes)
  use numeric_constants, only: dp, zero
  use controllability_form, only: triangularize_descriptor
  use hessenberg_form, only: reduce_to_hessenberg
  use pencil_frames, only: pencil_frame, frame_of, block_of, set_identity
  use rank_decisions, only: tolerance_between
  use rank_revealing, only: rank_rule, tolerance_rule
  use staircase_steps, only: start_backlog, finish_backlog, compress_stair
  use svd_like_form, only: reduce_to_svd_like
  implicit none
  character, intent(in) :: job !< the form
  logical, intent(in) :: standard !< for 'C': E = I stays so, and Q = Z
  logical, intent(in) :: fast !< decide by pivoted QR, and not by singular values, which also make E11 and Ar diagonal
  integer, intent(in) :: n, m, p !< the numbers of states, inputs and outputs; n > 0
  integer, intent(in) :: groups, m1 !< 1 or 2 groups of inputs, and the size of the first
  integer, intent(in) :: lda, lde, ldb, ldc, ldq, ldz !< the leading dimensions
  real(dp), intent(inout) :: a(lda, *), e(lde, *), b(ldb, *), c(ldc, *) !< the system
  integer, intent(in) :: q_rows !< n, or 0 if Q and Z are not wanted
  real(dp), intent(out) :: q(ldq, *), z(ldz, *) !< the transformations
  real(dp), intent(in) :: bounds(2, 3) !< the lower and upper tolerances for A, E and B
  integer, intent(out) :: blocks, sizes(2*n + 2) !< for 'C' the stairs, for 'S' the orders of E11 and Ar

  type(pencil_frame) :: f
  real(dp), allocatable :: pencil_a(:, :), pencil_e(:, :), right(:, :)
  integer :: first, inputs

  if (q_rows > 0) call set_identity(n, q)
  if (job /= 'S' .and. .not. standard) call triangularize_descriptor(n, n, m, a, lda, e, lde, b, ldb, q_rows, q, ldq)
  ! A staircase starts from B, so B stands before A there, and after it otherwise. C rides below Z.
  first = merge(m + 1, 1, job == 'C')
  inputs = merge(1, n + 1, job == 'C')
  f = frame_of(n, n + m, q_rows, q_rows + p, standard)
  allocate (pencil_a(n, n + m), pencil_e(n, n + m), right(q_rows + p, n + m))
  pencil_e = zero
  right = zero
  pencil_a(:, first:first + n - 1) = a(1:n, 1:n)
  pencil_a(:, inputs:inputs + m - 1) = b(1:n, 1:m)
  pencil_e(:, first:first + n - 1) = e(1:n, 1:n)
  right(q_rows + 1:, first:first + n - 1) = c(1:p, 1:n)
  do blocks = 1, q_rows
    right(blocks, first + blocks - 1) = 1
  end do

  blocks = 0
  if (job == 'C') then
    call climb_stairs()
  else if (job == 'S') then
    blocks = 2
    call reduce_to_svd_like(f, pencil_a, pencil_e, q, right, block_of(1, n, 1, n), rule(2), sizes(1))
    call reduce_to_svd_like(f, pencil_e, pencil_a, q, right, block_of(sizes(1) + 1, n, sizes(1) + 1, n), rule(1), sizes(2))
  else
    call reduce_to_hessenberg(f, pencil_a, pencil_e, q, right, 1, n)
  end if

  a(1:n, 1:n) = pencil_a(:, first:first + n - 1)
  b(1:n, 1:m) = pencil_a(:, inputs:inputs + m - 1)
  e(1:n, 1:n) = pencil_e(:, first:first + n - 1)
  c(1:p, 1:n) = right(q_rows + 1:, first:first + n - 1)
  if (q_rows > 0) z(1:n, 1:n) = right(1:n, first:first + n - 1)

contains

  function rule(matrix)
    integer, intent(in) :: matrix !< the column of `bounds`
    type(rank_rule) :: rule

    rule = tolerance_rule(tolerance_between(bounds(1, matrix), bounds(2, matrix)), fast)
  end function rule

  !> The blocks of columns wait in a queue. Each is compressed, and the rows that it reaches add a block to the queue.
  subroutine climb_stairs()
    real(dp), allocatable :: backlog(:)
    integer :: widths(2), column, reached, group

    call start_backlog(f, m, .false., backlog)
    widths(1) = m1
    widths(2) = m - m1
    column = 1
    reached = 0
    do while (reached < n)
      do group = 1, groups
        call compress_stair(f, pencil_a, pencil_e, q, right, block_of(reached + 1, n, column, column + widths(group) - 1), &
                            column, m + reached + 1, rule(merge(3, 1, blocks == 0)), sizes(blocks + group), backlog)
        column = column + widths(group)
        widths(group) = sizes(blocks + group)
        reached = reached + widths(group)
      end do
      if (all(widths(1:groups) == 0)) exit
      blocks = blocks + groups
    end do
    call finish_backlog(f, pencil_a, pencil_e, q, right, backlog)
  end subroutine climb_stairs

end subroutine sl_gstra
