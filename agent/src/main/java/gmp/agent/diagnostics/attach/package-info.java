/**
 * Answers the commands of {@code java -jar gmp.jar} through the JVM's attach mechanism. {@link
 * gmp.agent.diagnostics.attach.AttachProtocol} says how, and {@link
 * gmp.agent.diagnostics.attach.Requests} lists what may be asked.
 */
@NullMarked
package gmp.agent.diagnostics.attach;

import org.jspecify.annotations.NullMarked;
