/** Hooks for parks, unparks, yields and interrupts, written once for every engine. */
@NullMarked
package gmp.agent.engine.parks;

import org.jspecify.annotations.NullMarked;
