/**
 * Access to the JDK's internals. Nothing else in gmp names a private field or method of the JDK,
 * apart from the tables of patches. Each class here looks up all that it needs as it initializes,
 * so a JDK that lacks something is found out before anything has been changed.
 */
@NullMarked
package gmp.agent.jdk;

import org.jspecify.annotations.NullMarked;
