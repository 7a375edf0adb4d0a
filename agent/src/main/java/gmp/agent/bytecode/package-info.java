/** Reads class files, for the packages that patch the JDK's classes and rewrite the program's. */
@NullMarked
package gmp.agent.bytecode;

import org.jspecify.annotations.NullMarked;
