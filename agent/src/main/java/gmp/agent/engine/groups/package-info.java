/**
 * Scheduling groups on a JVM: who is in them, who holds a lock, and checks in the JDK. It is
 * defined with the first group.
 */
@NullMarked
package gmp.agent.engine.groups;

import org.jspecify.annotations.NullMarked;
