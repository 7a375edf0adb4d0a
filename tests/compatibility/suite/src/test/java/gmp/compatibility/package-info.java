/**
 * Software that we did not write, run under the agent. Each program in {@code
 * gmp.compatibility.programs} does real work, checks the result, and checks that its threads are
 * Gs.
 */
package gmp.compatibility;
