/** Parks a G where a socket, channel, pipe or selector would block its OS thread. */
@NullMarked
package gmp.agent.engine.continuations.io;

import org.jspecify.annotations.NullMarked;
