!> The Kronecker-like form Qᵀ·(A − λE)·Z = [Ar − λEr * * *; 0 Ai − λEi * *; 0 0 Af − λEf *; 0 0 0 Al − λEl], with the
!> right, infinite, finite and left structure in this order. The other orders are this form of the pertransposed pencil.
subroutine sl_klf(complete, fast, m, n, a, e, q_rows, q, z_rows, z, tolerances, nright, mr, nr, ninf, minf, nleft, ml, nl, &
                  volume)
  use numeric_constants, only: dp, zero
  use pencil_frames, only: pencil_frame, matrix_block, frame_of, block_of, width, flip_pencil
  use pencil_staircase, only: compress_descriptor, right_staircase, separate_infinite, triangularize_stairs
  use rank_decisions, only: tolerance_between
  use rank_revealing, only: rank_rule, tolerance_rule
  implicit none
  logical, intent(in) :: complete !< split the finite from the left structure too
  logical, intent(in) :: fast !< decide ranks by pivoted QR, and not by the SVD
  integer, intent(in) :: m, n !< the size of the pencil
  real(dp), intent(inout) :: a(m, n), e(m, n) !< the pencil
  integer, intent(in) :: q_rows, z_rows !< 0 for a transformation that is not wanted
  real(dp), intent(inout) :: q(q_rows, m), z(z_rows, n) !< multiplied from the right by Q and Z
  real(dp), intent(in) :: tolerances(4) !< lower and upper for A, then for E
  integer, intent(out) :: nright, mr(*), nr(*) !< the rows and columns of the right stairs, from the first; at most n
  integer, intent(out) :: ninf, minf(*) !< the diagonal blocks of the infinite part, from the last; at most n
  integer, intent(out) :: nleft, ml(*), nl(*) !< the rows and columns of the left stairs, from the last; at most m
  real(dp), intent(out) :: volume !< the sum of i times the logarithms of the singular values of stair i

  type(pencil_frame) :: f
  type(matrix_block) :: rest
  type(rank_rule) :: rule
  integer :: rank

  f = frame_of(m, n, q_rows, z_rows)
  volume = zero
  rest = block_of(1, m, 1, n)
  rule = tolerance_rule(tolerance_between(tolerances(1), tolerances(2)), fast)
  call compress_descriptor(f, a, e, q, z, rest, tolerance_rule(tolerance_between(tolerances(3), tolerances(4)), fast), rank)
  call right_staircase(f, a, e, q, z, rest, rank, rule, nright, nr, mr, volume)
  call separate_infinite(f, a, e, q, z, 1, 1, nright, nr, mr, ninf, minf)
  call triangularize_stairs(f, a, e, q, z, nright, nr, mr)
  nleft = 0
  rank = width(rest)
  if (.not. complete .or. m - rest%top + 1 == rank) return

  call flip_pencil(f, a, e, q, z)
  rest = block_of(1, rank, 1, m - rest%top + 1)
  call right_staircase(f, a, e, z, q, rest, rank, rule, nleft, ml, nl, volume)
  call triangularize_stairs(f, a, e, z, q, nleft, ml, nl)
  call flip_pencil(f, a, e, z, q)
end subroutine sl_klf
