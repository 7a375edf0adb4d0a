/** The part of {@code java -jar gmp.jar doctor} that needs the JDK's internals. */
@NullMarked
package gmp.agent.diagnostics.survey;

import org.jspecify.annotations.NullMarked;
