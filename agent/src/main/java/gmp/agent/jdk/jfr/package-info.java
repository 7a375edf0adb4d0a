/** The Flight Recorder's internals. Defined only in a run that uses it. */
@NullMarked
package gmp.agent.jdk.jfr;

import org.jspecify.annotations.NullMarked;
