!> The reordering of states and equations alike that makes a pencil block upper triangular, with diagonal blocks as small as
!> its zeros allow. They are the strongly connected components of its graph, found in one search (Tarjan 1972).
module irreducible_blocks
  use lapack, only: dlapmt
  use numeric_constants, only: dp, zero
  implicit none
  private
  public :: find_blocks, gather_states, order_states, reorder_rows

contains

  subroutine find_blocks(standard, n, a, lda, e, lde, order, blocks, ends)
    logical, intent(in) :: standard !< E is the identity, and is not referenced
    integer, intent(in) :: n, lda, lde !< the order and the leading dimensions
    real(dp), intent(in) :: a(lda, *), e(lde, *) !< the pencil
    integer, intent(out) :: order(n) !< the states, block by block; those of one block stay in their order
    integer, intent(out) :: blocks, ends(0:n) !< the number of blocks, and the last place of each after a leading 0

    ! A state leads to the rows in which its column has entries. `lowest` is the earliest visit that it is known to reach.
    integer, dimension(n) :: visit, lowest, next, path, waiting, block_of
    integer :: root, depth, visits, held, i, j

    visit = 0
    block_of = 0
    visits = 0
    held = 0
    blocks = 0
    ends(0) = 0
    do root = 1, n
      depth = 0
      if (visit(root) == 0) call enter(root)
      do while (depth > 0)
        j = path(depth)
        do i = next(j), n
          ! Nothing is learnt from a state that is done, or that was visited no earlier than one that is reached already.
          if (visit(i) >= lowest(j)) cycle
          if (abs(a(i, j)) <= zero) then
            if (standard) cycle
            if (abs(e(i, j)) <= zero) cycle
          end if
          if (visit(i) == 0) exit
          lowest(j) = visit(i)
        end do
        next(j) = i + 1
        if (i <= n) call enter(i)
        if (i > n) call leave()
      end do
    end do
    next(1:blocks) = ends(0:blocks - 1)
    do i = 1, n
      next(block_of(i)) = next(block_of(i)) + 1
      order(next(block_of(i))) = i
    end do

  contains

    subroutine enter(state)
      integer, intent(in) :: state !< not visited yet

      visits = visits + 1
      visit(state) = visits
      lowest(state) = visits
      next(state) = 1
      depth = depth + 1
      path(depth) = state
      held = held + 1
      waiting(held) = state
    end subroutine enter

    !> Steps back from the state j. If that reaches no earlier one, it and those that have waited since are a block.
    subroutine leave()
      integer :: k

      depth = depth - 1
      if (depth > 0) lowest(path(depth)) = min(lowest(path(depth)), lowest(j))
      if (lowest(j) < visit(j)) return
      blocks = blocks + 1
      do k = held, 1, -1
        block_of(waiting(k)) = blocks
        visit(waiting(k)) = huge(visits)
        if (waiting(k) == j) exit
      end do
      ends(blocks) = ends(blocks - 1) + held - k + 1
      held = k - 1
    end subroutine leave

  end subroutine find_blocks

  !> Reorders the states of a model so that its pencil is block upper triangular. The later reductions keep those zeros.
  subroutine order_states(standard, n, m, p, a, lda, e, lde, b, ldb, c, ldc, order)
    logical, intent(in) :: standard !< E is the identity, and is not referenced
    integer, intent(in) :: n, m, p, lda, lde, ldb, ldc !< the numbers of states, inputs and outputs; leading dimensions
    real(dp), intent(inout) :: a(lda, *), e(lde, *), b(ldb, *), c(ldc, *) !< the model
    integer, intent(out) :: order(n) !< the former place of each state

    integer :: ends(0:n), blocks

    call find_blocks(standard, n, a, lda, e, lde, order, blocks, ends)
    if (all(order(2:n) > order(1:n - 1))) return
    call reorder_rows(n, n, a, lda, order)
    call dlapmt(.true., n, n, a, lda, order)
    if (.not. standard) call reorder_rows(n, n, e, lde, order)
    if (.not. standard) call dlapmt(.true., n, n, e, lde, order)
    call reorder_rows(n, m, b, ldb, order)
    call dlapmt(.true., p, n, c, ldc, order)
  end subroutine order_states

  pure subroutine reorder_rows(rows, columns, x, ldx, order)
    integer, intent(in) :: rows, columns, ldx !< the size of X, and its leading dimension
    real(dp), intent(inout) :: x(ldx, *) !< X
    integer, intent(in) :: order(rows) !< the former place of each row

    real(dp) :: column(rows)
    integer :: i, j

    do j = 1, columns
      column = x(1:rows, j)
      do i = 1, rows
        x(i, j) = column(order(i))
      end do
    end do
  end subroutine reorder_rows

  !> The rows and columns of some states.
  pure subroutine gather_states(n, states, a, lda, part)
    integer, intent(in) :: n, states(n), lda !< how many, which in ascending order, and the leading dimension
    real(dp), intent(in) :: a(lda, *) !< the matrix
    real(dp), intent(out) :: part(n, n) !< the result

    integer :: i, j

    do j = 1, n
      if (states(n) - states(1) == n - 1) then
        part(:, j) = a(states(1):states(n), states(j))
        cycle
      end if
      do i = 1, n
        part(i, j) = a(states(i), states(j))
      end do
    end do
  end subroutine gather_states

end module irreducible_blocks
