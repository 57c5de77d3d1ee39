!> The generalized Sylvester equation A·R − L·B = scale·C, D·R − L·E = scale·F, for pencils in generalized real Schur
!> form, by recursive halving (Jonsson and Kågström 2002) down to LAPACK's substitution.
module coupled_sylvester
  use numeric_constants, only: dp, zero, one
  use lapack, only: dgemm, dtgsy2
  use equation_matrices, only: block_ending_at
  implicit none
  private
  public :: solve_coupled_sylvester

  integer, parameter :: leaf = 8

contains

  subroutine solve_coupled_sylvester(m, n, a, lda, b, ldb, c, ldc, d, ldd, e, lde, f, ldf, scale, perturbed)
    integer, intent(in) :: m, n, lda, ldb, ldc, ldd, lde, ldf !< R and L are m×n; the leading dimensions
    real(dp), intent(in) :: a(lda, *), b(ldb, *) !< quasi-triangular, m×m and n×n
    real(dp), intent(in) :: d(ldd, *), e(lde, *) !< upper triangular, m×m and n×n
    real(dp), intent(inout) :: c(ldc, *), f(ldf, *) !< C and F, then R and L
    real(dp), intent(out) :: scale !< at most 1, against overflow
    logical, intent(out) :: perturbed !< whether the pencils share an eigenvalue, to working precision

    scale = one
    perturbed = .false.
    if (m > 0 .and. n > 0) call solve_block(1, m, 1, n)

  contains

    recursive subroutine solve_block(i1, i2, j1, j2)
      integer, intent(in) :: i1, i2, j1, j2 !< the rows and columns of a block of R and L

      integer :: h, rows, cols

      rows = i2 - i1 + 1
      cols = j2 - j1 + 1
      if (max(rows, cols) <= leaf) then
        call substitute(i1, i2, j1, j2)
      else if (rows >= cols) then
        h = (i1 + i2)/2
        if (block_ending_at(h + 1, a, lda) == 2) h = h + 1
        call solve_block(h + 1, i2, j1, j2)
        call dgemm('N', 'N', h - i1 + 1, cols, i2 - h, -one, a(i1, h + 1), lda, c(h + 1, j1), ldc, one, c(i1, j1), ldc)
        call dgemm('N', 'N', h - i1 + 1, cols, i2 - h, -one, d(i1, h + 1), ldd, c(h + 1, j1), ldc, one, f(i1, j1), ldf)
        call solve_block(i1, h, j1, j2)
      else
        h = (j1 + j2)/2
        if (block_ending_at(h + 1, b, ldb) == 2) h = h + 1
        call solve_block(i1, i2, j1, h)
        call dgemm('N', 'N', rows, j2 - h, h - j1 + 1, one, f(i1, j1), ldf, b(j1, h + 1), ldb, one, c(i1, h + 1), ldc)
        call dgemm('N', 'N', rows, j2 - h, h - j1 + 1, one, f(i1, j1), ldf, e(j1, h + 1), lde, one, f(i1, h + 1), ldf)
        call solve_block(i1, i2, h + 1, j2)
      end if
    end subroutine solve_block

    subroutine substitute(i1, i2, j1, j2)
      integer, intent(in) :: i1, i2, j1, j2 !< the rows and columns of a small block of R and L

      integer :: iwork(2*leaf + 2), subsystems, info, i, j
      real(dp) :: local_scale, unused_sum, unused_scale

      unused_sum = one
      unused_scale = zero
      call dtgsy2('N', 0, i2 - i1 + 1, j2 - j1 + 1, a(i1, i1), lda, b(j1, j1), ldb, c(i1, j1), ldc, d(i1, i1), ldd, &
                  e(j1, j1), lde, f(i1, j1), ldf, local_scale, unused_sum, unused_scale, iwork, subsystems, info)
      if (info > 0) perturbed = .true.
      if (local_scale >= one) return
      scale = scale*local_scale
      do j = 1, n
        do i = 1, m
          if (i >= i1 .and. i <= i2 .and. j >= j1 .and. j <= j2) cycle
          c(i, j) = local_scale*c(i, j)
          f(i, j) = local_scale*f(i, j)
        end do
      end do
    end subroutine substitute

  end subroutine solve_coupled_sylvester

end module coupled_sylvester
