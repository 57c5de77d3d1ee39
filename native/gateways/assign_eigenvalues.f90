!> The Schur method of `schur_assignment`, for callers outside the core.
subroutine assign_eigenvalues(standard, discrete, n, p, columns, m, infinite, s, e, policy, bound, depth, infinite_target, &
                              listed, wr, wi, tolerances, b_size, e_size, assigned, uncontrollable, info)
  use numeric_constants, only: dp
  use pole_targets, only: target_rule
  use rank_decisions, only: tolerance_between
  use schur_assignment, only: assign_by_schur_method, assignment_counts, assignment_limits
  use schur_systems, only: system_shape
  implicit none
  logical, intent(in) :: standard !< E = I; e is not referenced
  logical, intent(in) :: discrete !< the kind of time
  integer, intent(in) :: n, p, columns !< the order, the rows of C, and the columns of s
  integer, intent(in) :: m !< the first m columns of B are the inputs
  integer, intent(in) :: infinite !< this many last eigenvalues are infinite
  real(dp), intent(inout) :: s(p + n, columns) !< [C D; A B] with A − λE in real Schur form, and then the closed loop
  real(dp), intent(inout) :: e(p + n, *) !< [G; E]
  integer, intent(in) :: policy !< see `pole_targets`
  real(dp), intent(in) :: bound, depth, infinite_target !< see `target_rule`
  integer, intent(in) :: listed !< the number of targets
  real(dp), intent(inout) :: wr(listed), wi(listed) !< the targets, with conjugate values as neighbours
  real(dp), intent(in) :: tolerances(4) !< the lower and upper tolerance for A, and those for B
  real(dp), intent(in) :: b_size, e_size !< see `assignment_limits`
  integer, intent(out) :: assigned, uncontrollable !< the orders of the first and of the last part
  integer, intent(out) :: info !< 1 if two blocks could not be exchanged, or an entry has overflowed

  type(system_shape) :: f
  type(target_rule) :: rule
  type(assignment_limits) :: limits
  type(assignment_counts) :: counts

  f%n = n
  f%p = p
  f%columns = columns
  f%standard = standard
  rule%policy = policy
  rule%discrete = discrete
  rule%bound = bound
  rule%depth = depth
  rule%infinite = infinite_target
  rule%listed = listed
  rule%used = 0
  limits%a = tolerance_between(tolerances(1), tolerances(2))
  limits%b = tolerance_between(tolerances(3), tolerances(4))
  limits%gain = huge(bound)
  limits%b_size = b_size
  limits%e_size = e_size
  call assign_by_schur_method(f, s, e, m, infinite, rule, wr, wi, limits, counts)
  assigned = counts%assigned
  uncontrollable = counts%uncontrollable
  info = merge(1, 0, counts%failed)
end subroutine assign_eigenvalues
