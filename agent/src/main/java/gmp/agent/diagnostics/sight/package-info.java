/**
 * Looks at threads of every kind, G or not: what each is doing, where, and whom it waits for. It
 * needs no P and no hook, so it answers when every G is stuck, and leaves nothing behind. The
 * program is not stopped, so two sightings are not of the same instant.
 */
@NullMarked
package gmp.agent.diagnostics.sight;

import org.jspecify.annotations.NullMarked;
