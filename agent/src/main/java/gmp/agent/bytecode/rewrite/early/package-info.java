/** Catches up with classes that loaded before gmp. Defined only in a run that has some. */
@NullMarked
package gmp.agent.bytecode.rewrite.early;

import org.jspecify.annotations.NullMarked;
