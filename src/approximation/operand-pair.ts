import { type DescriptorSystem, type SystemLike, toSystems } from '../model/index.js';
import { type OperandRoles, readOperands } from '../rational/operands.js';
import { inputRange } from '../rational/parts.js';

/** The two systems of either calling form, each with states of its own; transposed for a left-hand operation. */
export function readPair(
  operation: string,
  first: SystemLike,
  second: SystemLike | number,
  roles: OperandRoles,
): DescriptorSystem[] {
  const { system, split } = readOperands(operation, first, second, roles);
  if (typeof second === 'number')
    return [inputRange(system, 0, split), inputRange(system, split)].map((part) => system.with(part));
  const given = toSystems({ first, second });
  return [given.first, given.second].map((G) => (roles.side === 'left' ? G.transpose() : G));
}
