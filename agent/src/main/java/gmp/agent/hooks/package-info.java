/**
 * The hooks and rules that every engine shares: system calls, native code, and which threads to
 * keep.
 */
@NullMarked
package gmp.agent.hooks;

import org.jspecify.annotations.NullMarked;
