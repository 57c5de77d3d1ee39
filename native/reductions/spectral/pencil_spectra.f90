!> The eigenvalues of a matrix or a pencil, from each of the diagonal blocks into which its zeros split it.
module pencil_spectra
  use irreducible_blocks, only: find_blocks, gather_states
  use lapack, only: dgebal, dggbal
  use matrix_scaling, only: prescale_matrix
  use model_forms, only: iterate_for_eigenvalues, is_symmetric, normalize_entries, reduce_to_hessenberg
  use numeric_constants, only: dp, zero, one
  implicit none
  private
  public :: find_eigenvalues

contains

  subroutine find_eigenvalues(standard, prescale, n, a, lda, e, lde, wr, wi, failed)
    logical, intent(in) :: standard !< E is the identity, and is not referenced; each block of A is balanced then
    logical, intent(in) :: prescale !< before that, it is scaled as a model is
    integer, intent(in) :: n, lda, lde !< the order and the leading dimensions
    real(dp), intent(in) :: a(lda, *), e(lde, *) !< the pencil
    real(dp), intent(out) :: wr(n), wi(n) !< the eigenvalues; the largest real number stands for infinity
    logical, intent(out) :: failed !< the iteration did not converge

    real(dp), allocatable :: h(:), t(:)
    integer :: order(n), ends(0:n), blocks, first, length, k

    failed = .false.
    if (n == 0) return
    call find_blocks(standard, n, a, lda, e, lde, order, blocks, ends)
    length = maxval(ends(1:blocks) - ends(0:blocks - 1))
    allocate (h(length**2), t(merge(1, length**2, standard)))
    do k = 1, blocks
      first = ends(k - 1) + 1
      length = ends(k) - ends(k - 1)
      call gather_states(length, order(first), a, lda, h)
      if (.not. standard) call gather_states(length, order(first), e, lde, t)
      call solve_block(standard, prescale, length, h, t, wr(first), wi(first), failed)
      if (failed) return
    end do
  end subroutine find_eigenvalues

  subroutine solve_block(standard, prescale, n, a, e, wr, wi, failed)
    logical, intent(in) :: standard, prescale !< as in `find_eigenvalues`
    integer, intent(in) :: n !< the order
    real(dp), intent(inout) :: a(n, n), e(n, *) !< the pencil; destroyed
    real(dp), intent(out) :: wr(n), wi(n) !< as in `find_eigenvalues`
    logical, intent(out) :: failed !< likewise

    real(dp) :: left(n), right(n), b(1), c(1)
    integer :: of_time, of_a, of_e, low, high, k, info
    logical :: needs_balance

    of_time = 0
    of_e = 0
    ! No scaling improves on a symmetric matrix, and DGEBAL finds the best one for two states.
    needs_balance = standard .and. .not. is_symmetric(n, a, n)
    if (needs_balance .and. prescale .and. n > 2) call prescale_matrix(n, a, n, of_time)
    if (needs_balance) call dgebal('S', n, a, n, low, high, right, info)
    call normalize_entries(n, a, n, of_a)
    if (.not. standard) then
      call normalize_entries(n, e, n, of_e)
      ! Equations in another order than their states may isolate more eigenvalues.
      call dggbal('P', n, a, n, e, n, low, high, left, right, b, info)
    end if
    call reduce_to_hessenberg(standard, n, 0, 0, a, n, e, n, b, n, c, 1)
    call iterate_for_eigenvalues(standard, n, a, e, wr, wi, failed)
    if (of_time + of_a == of_e) return
    do k = 1, n
      if (wr(k) < huge(one)) wr(k) = scale(wr(k), of_time + of_a - of_e)
      wi(k) = scale(wi(k), of_time + of_a - of_e)
      if (max(abs(wr(k)), abs(wi(k))) < huge(one)) cycle
      wr(k) = huge(one)
      wi(k) = zero
    end do
  end subroutine solve_block

end module pencil_spectra
