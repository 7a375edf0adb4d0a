/** What {@code profile} prints and writes. */
@NullMarked
package gmp.agent.cli.profile;

import org.jspecify.annotations.NullMarked;
