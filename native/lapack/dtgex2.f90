!> LAPACK's exchange of two neighbouring blocks of a generalized real Schur form, by the method of `pencil_swaps`.
subroutine dtgex2(wantq, wantz, n, a, lda, b, ldb, q, ldq, z, ldz, j1, n1, n2, work, lwork, info)
  use numeric_constants, only: dp, one, zero
  use pencil_swaps, only: swap_real_pair, swap_window
  use small_transforms, only: combine_columns, combine_rows
  implicit none
  logical, intent(in) :: wantq, wantz !< whether to update q and z
  integer, intent(in) :: n, lda, ldb, ldq, ldz, lwork !< the order, the leading dimensions, and the length of work
  real(dp), intent(inout) :: a(lda, *), b(ldb, *) !< the pencil
  real(dp), intent(inout) :: q(ldq, *), z(ldz, *) !< the left and right transformations
  integer, intent(in) :: j1, n1, n2 !< the first row of the upper block, and the orders of both
  real(dp), intent(out) :: work(*) !< only work(1), the length that is needed
  integer, intent(out) :: info !< 1 if the exchange would not be backward stable; nothing is changed then

  integer :: i, j, k, last
  logical :: failed
  real(dp) :: s(4, 4), t(4, 4), left(4, 4), right(4, 4)

  info = 0
  if (lwork > 0) work(1) = one
  k = n1 + n2
  last = j1 + k - 1
  if (n1 <= 0 .or. n2 <= 0 .or. last > n) return
  if (k == 2) then
    left = zero
    right = zero
    call swap_real_pair(a(j1, j1), lda, b(j1, j1), ldb, left, right, failed)
  else
    s = zero
    t = zero
    ! Loops of fixed length, as copying a section would call the runtime for each column.
    do j = 1, 4
      do i = 1, 4
        if (max(i, j) <= k .and. (i <= n1 .or. j > n1)) s(i, j) = a(j1 + i - 1, j1 + j - 1)
        if (j <= k .and. i <= j) t(i, j) = b(j1 + i - 1, j1 + j - 1)
      end do
    end do
    call swap_window(n1, n2, s, t, left, right, failed)
    do j = 1, 4
      do i = 1, 4
        if (failed .or. max(i, j) > k) cycle
        a(j1 + i - 1, j1 + j - 1) = s(i, j)
        b(j1 + i - 1, j1 + j - 1) = t(i, j)
      end do
    end do
  end if
  if (failed) then
    info = 1
    return
  end if

  if (last < n) then
    call combine_rows(k, n - last, a(j1, last + 1), lda, left)
    call combine_rows(k, n - last, b(j1, last + 1), ldb, left)
  end if
  call combine_columns(j1 - 1, k, a(1, j1), lda, right)
  call combine_columns(j1 - 1, k, b(1, j1), ldb, right)
  if (wantq) call combine_columns(n, k, q(1, j1), ldq, left)
  if (wantz) call combine_columns(n, k, z(1, j1), ldz, right)
end subroutine dtgex2
