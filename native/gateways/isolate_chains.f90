!> Splits chosen Kronecker chains off a pencil that has only right structure, by plane rotations.
!>
!> The n×(m+n) pencil M − λN = [B, A − λE] is in echelon form: row i of M starts in column pivot(i), which grows with i and
!> lies left of column m + i, where row i of N starts. Column pivot(i), row i and column m + i are links of one chain, and
!> each of the first m columns starts a chain.
!>
!> Without the last columns of the unwanted chains, their rows hold only infinite eigenvalues. These are deflated one by one,
!> from the bottom up; no rank is decided. On exit the rows and columns of the wanted chains form a pencil in the same echelon
!> form. W times any of its null vectors is W times a null vector of the given pencil. The other entries have no meaning.
subroutine isolate_chains(n, m, p, pivot, wanted, pencil_m, pencil_n, w)
  use numeric_constants, only: dp, zero
  use lapack, only: dlartg, drot
  implicit none
  integer, intent(in) :: n !< the number of rows
  integer, intent(in) :: m !< the number of chains
  integer, intent(in) :: p !< the number of rows of W
  integer, intent(in) :: pivot(n) !< the first nonzero column in each row of M
  integer, intent(in) :: wanted(m + n) !< nonzero for the columns of the wanted chains
  real(dp), intent(inout) :: pencil_m(n, m + n) !< M
  real(dp), intent(inout) :: pencil_n(n, m + n) !< N
  real(dp), intent(inout) :: w(p, m + n) !< rows that undergo the column operations

  integer :: row, lead, next, i
  real(dp) :: c, s, r

  do row = n, 1, -1
    if (wanted(m + row) /= 0) cycle
    lead = pivot(row)
    next = lead + 1
    do i = row + 1, n
      if (wanted(m + i) == 0) cycle
      call clear_row_of_m(pivot(i) - 1, i - 1)
      call dlartg(pencil_n(i, m + i), pencil_n(row, m + i), c, s, r)
      call drot(n - i + 1, pencil_n(i, m + i), n, pencil_n(row, m + i), n, c, s)
      call drot(m + n - next + 1, pencil_m(i, next), n, pencil_m(row, next), n, c, s)
      call drot(1, pencil_m(i, lead), n, pencil_m(row, lead), n, c, s)
      pencil_n(row, m + i) = zero
    end do
    call clear_row_of_m(m + n, n)
  end do

contains

  !> Rotates the entries of `row` of M, from column `next` on, into column `lead`.
  subroutine clear_row_of_m(last, rows)
    integer, intent(in) :: last !< the last column to clear
    integer, intent(in) :: rows !< how many rows of these columns can be nonzero

    integer :: j

    do j = next, last
      if (wanted(j) == 0) cycle
      call dlartg(pencil_m(row, lead), pencil_m(row, j), c, s, r)
      call drot(rows, pencil_m(1, lead), 1, pencil_m(1, j), 1, c, s)
      call drot(max(j - m, 0), pencil_n(1, lead), 1, pencil_n(1, j), 1, c, s)
      if (p > 0) call drot(p, w(1, lead), 1, w(1, j), 1, c, s)
      pencil_m(row, j) = zero
    end do
    next = last + 1
  end subroutine clear_row_of_m

end subroutine isolate_chains
