/** What every other layer may use: gmp's messages, and the defining of its packages on demand. */
@NullMarked
package gmp.agent.base;

import org.jspecify.annotations.NullMarked;
