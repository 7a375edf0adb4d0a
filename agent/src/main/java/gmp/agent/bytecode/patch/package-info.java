/**
 * Edits JDK classes from tables. A row names a place and a hook, which is a public static method of
 * the agent. An edit adds no field or method, so it also applies to a class that is loaded already.
 */
@NullMarked
package gmp.agent.bytecode.patch;

import org.jspecify.annotations.NullMarked;
