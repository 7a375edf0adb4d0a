/**
 * Rewrites application classes as they load: preemption checks, wrappers round native methods, and
 * the prologue that moves {@code main} to G 1. {@code docs/checks.md} gives the rules.
 *
 * <p>{@link gmp.agent.bytecode.rewrite.AppTransformer} picks the classes. Each then takes two
 * passes. The first reads the bytecode in place ({@code ClassScan}, {@code Code}) and decides what
 * each method needs ({@code CheckPlanner}). The second, {@code ClassRewriter}, runs only if
 * something is needed, and copies every other method unparsed.
 *
 * <p>Nothing here loads an application class. A check leaves the stack and the locals as they were,
 * so existing frames stay true and none is computed.
 *
 * <p>Compiling this package costs a launch more than running it does. Methods that are called from
 * many places are kept from being inlined for that reason.
 */
@NullMarked
package gmp.agent.bytecode.rewrite;

import org.jspecify.annotations.NullMarked;
