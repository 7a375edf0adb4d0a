/** Hooks that make system calls of the JDK's blocking calls and of the program's native code. */
@NullMarked
package gmp.agent.engine.syscalls;

import org.jspecify.annotations.NullMarked;
