/**
 * The program that {@code java -jar gmp.jar doctor} runs under the agent. It is outside the agent's
 * packages so that it is rewritten and scheduled as any program is.
 */
@NullMarked
package gmp.selftest;

import org.jspecify.annotations.NullMarked;
