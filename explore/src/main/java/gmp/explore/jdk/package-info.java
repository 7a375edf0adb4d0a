/** Access to the internals of the JDK, which only the JVM that explores a program opens. */
@NullMarked
package gmp.explore.jdk;

import org.jspecify.annotations.NullMarked;
