/** The commands of {@code java -jar gmp.jar}. They run without the agent, on the class path. */
@NullMarked
package gmp.agent.cli;

import org.jspecify.annotations.NullMarked;
