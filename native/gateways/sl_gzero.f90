!> The Kronecker structure of the system pencil [A − λE B; C D], and a regular pencil Af − λEf with its finite zeros.
subroutine sl_gzero(standard, fast, left_first, l, n, m, p, a, lda, e, lde, b, ldb, c, ldc, d, ldd, tolerances, &
                    known_rank, nf, nrank, nkr, kr, nkl, kl, ninf, miev, af, ldaf, ef, ldef, volume)
  use numeric_constants, only: dp, zero
  use rank_decisions, only: tolerance_between
  use rank_revealing, only: tolerance_rule
  use system_staircase, only: system_structure, compound_pencil, reduce_system
  implicit none
  logical, intent(in) :: standard !< E = I, and e is not referenced
  logical, intent(in) :: fast !< decide ranks by pivoted QR, and not by the SVD
  logical, intent(in) :: left_first !< split off the left structure before the right one
  integer, intent(in) :: l, n, m, p !< the rows and columns of A, and the numbers of inputs and outputs
  integer, intent(in) :: lda, lde, ldb, ldc, ldd, ldaf, ldef !< the leading dimensions
  real(dp), intent(in) :: a(lda, *), e(lde, *), b(ldb, *), c(ldc, *), d(ldd, *) !< the system
  real(dp), intent(in) :: tolerances(4) !< lower and upper for A, B, C and D, then for E
  integer, intent(in) :: known_rank !< a bound on the normal rank of the pencil, which is enforced
  integer, intent(out) :: nf, nrank !< the number of finite zeros, and the normal rank of the pencil
  integer, intent(out) :: nkr, kr(*) !< the right indices, at most n + m
  integer, intent(out) :: nkl, kl(*) !< the left indices, at most l + p
  integer, intent(out) :: ninf, miev(*) !< the orders of the infinite blocks, at most n + m
  real(dp), intent(out) :: af(ldaf, *), ef(ldef, *) !< nf × nf, in room for min(l, n); Ef is upper triangular
  real(dp), intent(out) :: volume !< the sum of i times the logarithms of the singular values of stair i

  real(dp), allocatable :: compound(:, :)
  type(system_structure) :: found

  volume = zero
  allocate (compound(l + p, m + n))
  call compound_pencil(l, n, m, p, a, lda, b, ldb, c, ldc, d, ldd, compound)
  call reduce_system(standard, left_first, l, n, m, p, compound, e, lde, &
                     tolerance_rule(tolerance_between(tolerances(1), tolerances(2)), fast), &
                     tolerance_rule(tolerance_between(tolerances(3), tolerances(4)), fast), &
                     found, kr, kl, miev, af, ldaf, ef, ldef, volume, known_rank)
  nf = found%finite
  nrank = found%rank
  nkr = found%right
  nkl = found%left
  ninf = found%infinite
end subroutine sl_gzero
